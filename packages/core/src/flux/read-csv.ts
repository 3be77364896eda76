import { checkKeys, describe } from '../util/checks.js'
import { AnnotatedCsvParser } from '../csv/parser.js'
import { asInfluxError, ValidationError } from '../errors.js'
import { parseChunks } from '../result/parse-chunks.js'
import { ROW_OPTIONS, type Row, type RowOptions } from '../result/raw-rows.js'
import { FluxRows } from './rows.js'

/** Annotated CSV, either whole or in chunks that may be split anywhere, such as a file stream. */
export type CsvSource =
  string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>

const SLICE = 64 * 1024

async function* piecesOf(source: CsvSource): AsyncGenerator<string | Uint8Array> {
  try {
    yield* typeof source === 'string' || ArrayBuffer.isView(source) ? [source] : source
  } catch (error) {
    throw asInfluxError(error, 'The source failed')
  }
}

async function* chunksOf(source: CsvSource): AsyncGenerator<Buffer> {
  let halfPair = ''
  for await (const piece of piecesOf(source)) {
    let bytes: Uint8Array
    if (typeof piece === 'string') {
      const text = halfPair + piece
      halfPair = /[\ud800-\udbff]$/.test(text.slice(-1)) ? text.slice(-1) : ''
      bytes = Buffer.from(halfPair ? text.slice(0, -1) : text)
    } else if (ArrayBuffer.isView(piece)) {
      bytes = piece
    } else {
      throw new ValidationError(`Expected CSV as text or bytes, got ${describe(piece)}.`)
    }
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    for (let at = 0; at < buffer.length; at += SLICE) yield buffer.subarray(at, at + SLICE)
  }
}

/**
 * Reads Flux's annotated CSV from a file or a string, as rows or tables. A row can be up to 16 MiB.
 *
 * @example
 * ```ts
 * import { createReadStream } from 'node:fs'
 *
 * for await (const row of readAnnotatedCsv(createReadStream('export.csv'))) console.log(row._value)
 * ```
 */
export function readAnnotatedCsv<T = Row>(source: CsvSource, options: RowOptions = {}): FluxRows<T> {
  checkKeys(options, ROW_OPTIONS, 'the options of readAnnotatedCsv')
  if (
    typeof source !== 'string' &&
    !(Symbol.iterator in Object(source) || Symbol.asyncIterator in Object(source))
  ) {
    throw new ValidationError(`Expected CSV as text, bytes or a stream of them, got ${describe(source)}.`)
  }
  return new FluxRows(
    (planner) => parseChunks(chunksOf(source), new AnnotatedCsvParser(planner, 'file')),
    options,
  )
}
