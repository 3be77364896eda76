import { Readable } from 'node:stream'
import { previewFile } from '../import/import-file.js'
import type { BadRow, ImportSourceOptions } from '../import/options.js'

/** Reads a file's content as a stream of pieces of this size, and gives all its points and bad rows. */
export async function preview(
  content: string | Buffer,
  options: ImportSourceOptions = {},
  pieceSize = 1 << 16,
) {
  const bytes = Buffer.from(content)
  const pieces = Array.from({ length: Math.ceil(bytes.length / pieceSize) }, (_, index) =>
    bytes.subarray(index * pieceSize, (index + 1) * pieceSize),
  )
  const bad: BadRow[] = []
  const onBadRow = (row: BadRow) => bad.push(row)
  const result = await previewFile(Readable.from(pieces), { show: 1_000_000, onBadRow, ...options })
  return { ...result, bad: bad.sort((a, b) => a.line! - b.line!) }
}

/** As {@link preview}, for plain CSV whose time is in the column `t`. */
export function previewCsv(content: string | Buffer, options: ImportSourceOptions = {}, pieceSize?: number) {
  return preview(content, { measurement: 'm', time: 't', ...options }, pieceSize)
}
