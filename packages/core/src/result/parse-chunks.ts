import { nextTurn } from '../util/next-turn.js'
import type { Parser } from './plan.js'

/**
 * A busy socket delivers up to 2 MiB in one turn of the event loop. Parsing it all at once would block too
 * long.
 */
const BYTES_PER_TURN = 256 * 1024

/** Yields one batch of rows for each chunk. If an error is thrown, the rows before it are yielded first. */
export async function* parseChunks<Row>(
  chunks: AsyncIterable<Buffer>,
  parser: Parser<Row>,
): AsyncGenerator<Row[], void> {
  let rows: Row[] = []
  let sinceTurn = 0
  try {
    for await (const chunk of chunks) {
      if (sinceTurn >= BYTES_PER_TURN) {
        await nextTurn()
        sinceTurn = 0
      }
      sinceTurn += chunk.length
      parser.push(chunk, rows)
      if (rows.length === 0) continue
      const batch = rows
      rows = []
      yield batch
    }
    parser.end(rows)
  } catch (error) {
    if (rows.length > 0) yield rows
    throw error
  }
  if (rows.length > 0) yield rows
}
