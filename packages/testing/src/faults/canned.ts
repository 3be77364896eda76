import { types } from 'node:util'
import { formatRfc3339, toNanoseconds } from '@influx-orm/core/internal/time'
import { checkKeys, describe, invalid, isDate, isRecord } from '@influx-orm/core/internal/util'
import { csvCell } from '../go/csv.js'
import { formatFloat } from '../go/float.js'
import type { Reply, RouteKind } from '../http/route.js'

/** One row of a canned response. A number is a float, a bigint an integer and a `Date` a time. */
export type CannedRow = Readonly<Record<string, string | number | bigint | boolean | Date | null>>

/** A canned response: rows, which are encoded for the query's language, or the exact body to send. */
export type CannedAnswer = { rows: readonly CannedRow[] } | { body: string }

type Cell = CannedRow[string] | undefined

const DATATYPES: Readonly<Record<string, string>> = {
  string: 'string',
  number: 'double',
  bigint: 'long',
  boolean: 'boolean',
}

function datatypeOf(cell: unknown, path: string): string {
  const datatype = isDate(cell) ? 'dateTime:RFC3339' : DATATYPES[typeof cell]
  if (datatype) return datatype
  throw invalid(path, `must be a string, number, bigint, boolean, Date or null, got ${describe(cell)}.`)
}

/** The datatype of each column. */
function columnsOf(rows: readonly CannedRow[]): Map<string, string | undefined> {
  const columns = new Map<string, string | undefined>()
  for (const [index, row] of rows.entries()) {
    if (!isRecord(row)) throw invalid(`rows[${index}]`, `must be an object, got ${describe(row)}.`)
    for (const [name, cell] of Object.entries(row)) {
      const known = columns.get(name)
      const datatype = cell === null ? known : datatypeOf(cell, `rows[${index}].${name}`)
      if (known && known !== datatype)
        throw invalid(`rows[${index}].${name}`, `must be a ${known}, as in the earlier rows.`)
      columns.set(name, datatype)
    }
  }
  return columns
}

function cellText(cell: Cell): string {
  if (isDate(cell)) return formatRfc3339(toNanoseconds(cell, 'a time in rows'))
  return typeof cell === 'number' ? formatFloat(cell) : String(cell ?? '')
}

function annotatedCsv(rows: readonly CannedRow[]): string {
  if (rows.length === 0) return '\r\n'
  const columns = columnsOf(rows)
  const names = [...columns.keys()]
  const lines = [
    ['#datatype', 'string', 'long', ...names.map((name) => columns.get(name) ?? 'string')],
    ['#group', 'false', 'false', ...names.map(() => 'false')],
    ['#default', '_result', '', ...names.map(() => '')],
    ['', 'result', 'table', ...names],
    ...rows.map((row) => ['', '', '0', ...names.map((name) => cellText(row[name]))]),
  ]
  return `${lines.map((cells) => `${cells.map((cell) => csvCell(cell)).join(',')}\r\n`).join('')}\r\n`
}

function influxqlJson(rows: readonly CannedRow[]): string {
  const names = [...columnsOf(rows).keys()]
  const cellJson = (cell: Cell = null): string => {
    if (isDate(cell)) return String(toNanoseconds(cell, 'a time in rows'))
    return typeof cell === 'bigint' ? String(cell) : JSON.stringify(cell)
  }
  const values = rows.map((row) => `[${names.map((name) => cellJson(row[name])).join(',')}]`)
  const series = `,"series":[{"name":"canned","columns":${JSON.stringify(names)},"values":[${values.join(',')}]}]`
  return `{"results":[{"statement_id":0${rows.length === 0 ? '' : series}}]}\n`
}

/** As InfluxDB 3 writes them: nulls are left out, a float has a point, and a time has no zone. */
function jsonLines(rows: readonly CannedRow[]): string {
  const cellJson = (cell: Cell): string => {
    if (isDate(cell)) return `"${cellText(cell).slice(0, -1)}"`
    if (typeof cell === 'number') return JSON.stringify(cell).replace(/^-?\d+$/, '$&.0')
    return typeof cell === 'bigint' ? String(cell) : JSON.stringify(cell)
  }
  const members = (row: CannedRow): string[] =>
    Object.entries(row).flatMap(([name, cell]) =>
      cell === null ? [] : `${JSON.stringify(name)}:${cellJson(cell)}`,
    )
  return rows.map((row) => `{${members(row).join(',')}}\n`).join('')
}

/** Responses that are sent instead of running a query. */
export class CannedResponses {
  private entries: { query: string | RegExp; flux: string; influxql: string; sql: string }[] = []

  add(query: string | RegExp, response: CannedAnswer): void {
    if (typeof query !== 'string' && !types.isRegExp(query)) {
      throw invalid('query', `must be a string or a RegExp, got ${describe(query)}.`)
    }
    checkKeys(response, ['rows', 'body'], 'the canned response')
    const { rows, body } = response as { rows?: unknown; body?: unknown }
    if (typeof body === 'string' && rows === undefined) {
      this.entries.unshift({ query, flux: body, influxql: body, sql: body })
    } else if (Array.isArray(rows) && body === undefined) {
      const checked = rows as CannedRow[]
      this.entries.unshift({
        query,
        flux: annotatedCsv(checked),
        influxql: influxqlJson(checked),
        sql: jsonLines(checked),
      })
    } else throw invalid('The canned response', 'must have either rows, an array, or body, a string.')
  }

  /** The newest response whose text the query contains, or whose pattern it matches. */
  find(kind: RouteKind, text: string): Reply | undefined {
    const entry = this.entries.find(({ query }) =>
      typeof query === 'string' ? text.includes(query) : text.search(query) >= 0,
    )
    if (!entry) return undefined
    if (kind === 'sql')
      return { status: 200, headers: { 'content-type': 'application/jsonl' }, body: entry.sql }
    return kind === 'flux'
      ? { status: 200, headers: { 'content-type': 'text/csv; charset=utf-8' }, body: entry.flux }
      : { status: 200, headers: { 'content-type': 'application/json' }, body: entry.influxql }
  }

  clear(): void {
    this.entries = []
  }
}
