import { inPieces } from '@influx-orm/core/internal/query'
import type { Span } from '@influx-orm/core/internal/time'
import type { CompiledQuery } from '../dialects/dialect.js'

/**
 * Reads a span in as many pieces as the dialect and the server need, in `order`. `isDone` is asked before each
 * request, so a caller that has enough sends no more.
 */
export async function* readPieces<Item>(
  query: CompiledQuery,
  span: Span,
  order: 'asc' | 'desc',
  read: (piece: Span) => AsyncIterable<Item>,
  isDone?: () => boolean,
): AsyncGenerator<Item, void> {
  async function* unlessDone(piece: Span): AsyncGenerator<Item, void> {
    if (!isDone?.()) yield* read(piece)
  }
  for await (const piece of query.pieces?.(span, order, isDone !== undefined) ?? [span]) {
    yield* inPieces(piece, order, unlessDone)
    if (isDone?.()) return
  }
}

/** Runs a read whose planner keeps all that it needs, so that it gives no rows. */
export async function drain(batches: AsyncIterable<unknown>): Promise<void> {
  const iterator = batches[Symbol.asyncIterator]()
  while (!(await iterator.next()).done);
}
