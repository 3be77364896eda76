import type { Parser } from './plan.js'

/** Gives one batch of rows for each chunk. The rows before an error are given first. */
export async function* parseChunks<Row>(
  chunks: AsyncIterable<Buffer>,
  parser: Parser<Row>,
): AsyncGenerator<Row[], void> {
  let rows: Row[] = []
  try {
    for await (const chunk of chunks) {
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
