import { formatRfc3339 } from '@influx-orm/core/internal/time'
import { csvCell } from '../go/csv.js'
import { formatFloat } from '../go/float.js'
import type { Zone } from '../go/zone.js'
import { seriesName } from '../storage/write.js'
import type { NumberedResult } from './execute.js'
import type { ResultSeries } from './result.js'
import { DURATION_UNITS } from './syntax/durations.js'
import type { Value } from './values.js'

/** A result, or in a chunked response a piece of one. */
interface Piece extends NumberedResult {
  readonly series?: readonly (ResultSeries & { readonly partial?: boolean })[]
  readonly partial?: boolean
}

/** The results of one JSON document. */
type Document = readonly Piece[]

function split(result: NumberedResult, size: number): Piece[] {
  const { series = [], isChunkable } = result
  if (series.length === 0) return [result]
  if (!isChunkable) return series.map((one) => ({ ...result, series: [one] }))
  const cuts = series.flatMap((one) =>
    Array.from({ length: Math.ceil(one.rows.length / size) }, (_, index) => {
      const end = (index + 1) * size
      return { ...one, rows: one.rows.slice(end - size, end), partial: end < one.rows.length }
    }),
  )
  return cuts.map((cut, index) => ({ ...result, series: [cut], partial: index + 1 < cuts.length }))
}

/** One document for each chunk, or without `chunkSize` one for all, in which a later error hides an earlier. */
export function toDocuments(results: readonly NumberedResult[], chunkSize: number | undefined): Document[] {
  if (chunkSize === undefined) return [results.filter(({ id }, index) => results[index + 1]?.id !== id)]
  return results.flatMap((result) => split(result, chunkSize)).map((piece) => [piece])
}

function epochUnit(epoch: string): bigint {
  return (epoch === 'd' || epoch === 'w' ? undefined : DURATION_UNITS.get(epoch)) ?? 1n
}

function timeInZone(time: bigint, zone: Zone | undefined): string {
  const ahead = zone?.offsetAt(time) ?? 0n
  if (ahead === 0n) return formatRfc3339(time)
  const hoursAndMinutes = formatRfc3339(ahead < 0n ? -ahead : ahead).slice(11, 16)
  return `${formatRfc3339(time + ahead).slice(0, -1)}${ahead < 0n ? '-' : '+'}${hoursAndMinutes}`
}

/** Go escapes the characters that mean something in HTML. */
function jsonString(text: string): string {
  if (/^[\w .-]*$/.test(text)) return `"${text}"`
  return JSON.stringify(text).replace(
    /[<>&\u2028\u2029]/g,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

function jsonValue(value: Value): string {
  if (typeof value === 'string') return jsonString(value)
  if (value === null || value === undefined || Number.isNaN(value)) return 'null'
  return Object.is(value, -0) ? '-0' : String(value)
}

function* seriesJson(
  series: NonNullable<Piece['series']>[number],
  timeJson: (time: bigint) => string,
): Iterable<string> {
  const { name, tags = [], columns, rows, partial } = series
  yield name ? `{"name":${jsonString(name)},` : '{'
  if (tags.length > 0) yield `"tags":{${tags.map((tag) => tag.map(jsonString).join(':')).join(',')}},`
  yield `"columns":[${columns.map(jsonString).join(',')}]`
  let opening = ',"values":[['
  for (const { time, values } of rows) {
    yield `${opening}${time === undefined ? '' : `${timeJson(time)},`}${values.map(jsonValue).join(',')}]`
    opening = ',['
  }
  yield `${rows.length > 0 ? ']' : ''}${partial ? ',"partial":true' : ''}}`
}

function* resultJson({ id, series = [], error, partial, zone }: Piece, epoch: string): Iterable<string> {
  const unit = epochUnit(epoch)
  const timeJson = (time: bigint): string => (epoch ? String(time / unit) : `"${timeInZone(time, zone)}"`)
  yield `{"statement_id":${id}`
  for (const [index, one] of series.entries()) {
    yield index === 0 ? ',"series":[' : ','
    yield* seriesJson(one, timeJson)
  }
  yield `${series.length > 0 ? ']' : ''}${partial ? ',"partial":true' : ''}${error ? `,"error":${jsonString(error)}` : ''}}`
}

/** JSON has no infinity, so the server sends an error in the place of a document that holds one. */
function encodable(document: Document): Document {
  for (const { rows } of document.flatMap(({ series = [] }) => series)) {
    for (const { values } of rows) {
      const infinite = values.find((value) => value === Infinity || value === -Infinity)
      if (infinite)
        return [{ id: document[0]!.id, error: `json: unsupported value: ${formatFloat(infinite as number)}` }]
    }
  }
  return document
}

export function* toJson(documents: readonly Document[], epoch: string): Iterable<string> {
  for (const document of documents) {
    for (const [index, result] of encodable(document).entries()) {
      yield index === 0 ? '{"results":[' : ','
      yield* resultJson(result, epoch)
    }
    yield document.length > 0 ? ']}\n' : '{}\n'
  }
}

function csvValue(value: Value): string {
  if (value === null || value === undefined || Number.isNaN(value)) return ''
  return typeof value === 'number' ? formatFloat(value) : String(value)
}

/** The server's CSV has no place for a statement's error, and leaves it out. */
export function* toCsv(documents: readonly Document[], epoch: string): Iterable<string> {
  const line = (cells: readonly string[]): string => `${cells.map((cell) => csvCell(cell)).join(',')}\n`
  const unit = epochUnit(epoch)
  let current: number | undefined
  for (const { id, series = [] } of documents.flat()) {
    for (const { name = '', tags = [], columns, rows } of series) {
      if (id !== current) yield `${current === undefined ? '' : '\n'}${line(['name', 'tags', ...columns])}`
      current = id
      const key = seriesName(
        '',
        tags.filter(([, value]) => value !== ''),
      ).key.slice(1)
      for (const { time, values } of rows) {
        yield line([name, key, ...(time === undefined ? [] : [String(time / unit)]), ...values.map(csvValue)])
      }
    }
  }
}
