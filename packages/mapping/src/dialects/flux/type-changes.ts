import { isOneShard, typesByShard, type TypeLookup } from '@influx-orm/core/internal/query'
import type { Span } from '@influx-orm/core/internal/time'
import { splitSpan } from '../split-span.js'

/** Cuts a span wherever a field's type changes, since Flux would stop reading a series there. */
export async function* cutAtTypeChanges(
  lookup: TypeLookup,
  span: Span,
  order: 'asc' | 'desc',
  mayStop: boolean,
): AsyncGenerator<Span, void> {
  let rest = span
  const types = new Map<string, string>()
  function* cutAt(time: bigint): Generator<Span> {
    const [piece, remaining] = splitSpan(rest, time, order)
    rest = remaining
    types.clear()
    if (piece.start < piece.stop) yield piece
  }
  const [near, far] = order === 'asc' ? (['start', 'stop'] as const) : (['stop', 'start'] as const)
  const batches = (await isOneShard(lookup, span)) ? [] : typesByShard(lookup, span, order)
  for await (const { shards, isLast } of batches) {
    for (const shard of shards) {
      if ([...shard.types].some(([field, type]) => (types.get(field) ?? type) !== type))
        yield* cutAt(shard[near])
      for (const [field, type] of shard.types) types.set(field, type)
    }
    if (mayStop && !isLast) yield* cutAt(shards.at(-1)![far])
  }
  if (rest.start < rest.stop) yield rest
}
