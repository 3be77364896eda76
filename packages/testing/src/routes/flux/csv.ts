import { floorDiv, formatRfc3339 } from '@influx-orm/core/internal/time'
import { csvCell } from '../../go/csv.js'
import { formatFloat } from '../../go/float.js'
import type { FluxResult } from '../../flux/plan/execute.js'
import { type Cell, cellAt, type Column, type Table, varies } from '../../flux/tables/table.js'

export type Annotation = 'datatype' | 'group' | 'default'

export interface Dialect {
  readonly header: boolean
  readonly delimiter: string
  readonly annotations: readonly Annotation[]
}

const DATATYPES = {
  bool: 'boolean',
  int: 'long',
  uint: 'unsignedLong',
  float: 'double',
  string: 'string',
  time: 'dateTime:RFC3339',
} as const

const CHUNK_LENGTH = 65_536
const MINUTE = 60_000_000_000n

/** Formats times, and is quick where one is in the same minute as the one before. */
function timeFormatter(): (time: bigint) => string {
  let start = 0n
  let prefix = '1970-01-01T00:00:'
  return (time) => {
    if (time < start || time >= start + MINUTE) {
      start = floorDiv(time, MINUTE) * MINUTE
      prefix = formatRfc3339(start).slice(0, -3)
    }
    const digits = String(time - start).padStart(11, '0')
    return `${prefix}${digits.slice(0, 2)}${`.${digits.slice(2)}`.replace(/\.?0*$/, '')}Z`
  }
}

/** Writes annotated CSV as Go's writer does. */
class Encoder {
  readonly #formatTime = timeFormatter()

  constructor(private readonly dialect: Dialect) {}

  *result({ name, tables, error }: FluxResult): Generator<string> {
    let lastSchema: string | undefined
    for (const [index, table] of tables.entries()) {
      const schema = table.length === 0 ? undefined : schemaOf(table)
      if (schema === undefined || schema !== lastSchema)
        yield (index > 0 ? '\r\n' : '') + this.#heading(name, table, index)
      lastSchema = schema
      yield* this.#rows(this.dialect.annotations.includes('default') ? '' : name, table, index)
    }
    if (!error) yield '\r\n'
  }

  error(message: string): string {
    const cells = { datatype: 'string', group: 'true', default: '' }
    const annotations = this.dialect.annotations.map((name) => [`#${name}`, cells[name], cells[name]])
    return [...annotations, ['', 'error', 'reference'], ['', message, '']]
      .map((line) => this.#line(line))
      .join('')
  }

  #heading(name: string, { columns, length }: Table, index: number): string {
    // An empty table has no row to show its key in, so the key goes into the defaults.
    const defaults = columns.map((column) =>
      length === 0 && column.inKey ? this.#text(column, cellAt(column, 0)) : '',
    )
    const lines = {
      datatype: ['string', 'long', ...columns.map(({ type }) => DATATYPES[type])],
      group: ['false', 'false', ...columns.map(({ inKey }) => String(inKey))],
      default: [name, length === 0 ? String(index) : '', ...defaults],
    }
    const annotations = this.dialect.annotations.map((annotation) => [`#${annotation}`, ...lines[annotation]])
    const header = this.dialect.header
      ? [['', 'result', 'table', ...columns.map((column) => column.name)]]
      : []
    return [...annotations, ...header].map((line) => this.#line(line)).join('')
  }

  *#rows(name: string, { columns, length }: Table, index: number): Generator<string> {
    const { delimiter } = this.dialect
    // What is the same in all rows is written once: each varying column has the fixed text before it.
    const varying: { before: string; column: Column }[] = []
    let fixed = this.#line(['', name, String(index)]).slice(0, -2)
    for (const column of columns) {
      fixed += delimiter
      if (varies(column.cells)) varying.push({ before: fixed, column })
      fixed = varies(column.cells) ? '' : fixed + this.#quote(this.#text(column, column.cells))
    }
    for (let row = 0; row < length; row++) {
      let line = ''
      for (const { before, column } of varying)
        line += before + this.#quote(this.#text(column, cellAt(column, row)))
      yield `${line}${fixed}\r\n`
    }
  }

  #text({ type }: Column, cell: Cell): string {
    if (cell === null) return ''
    if (typeof cell === 'number') return formatFloat(cell)
    return type === 'time' ? this.#formatTime(cell as bigint) : String(cell)
  }

  #quote(text: string): string {
    const cell = csvCell(text, this.dialect.delimiter)
    return cell === text ? cell : cell.replaceAll('\r', '').replaceAll('\n', '\r\n')
  }

  #line(cells: readonly string[]): string {
    return `${cells.map((cell) => this.#quote(cell)).join(this.dialect.delimiter)}\r\n`
  }
}

function schemaOf({ columns, absentKey = [] }: Table): string {
  return [...columns, ...absentKey]
    .map(({ name, type, inKey }) => `${inKey ? '*' : ''}${type}\0${name}`)
    .join('\0')
}

/** The results as annotated CSV, in chunks. It ends with the first error, as a table of its own. */
export function* encodeResults(results: readonly FluxResult[], dialect: Dialect): Generator<string> {
  const encoder = new Encoder(dialect)
  let chunk = ''
  let hasTables = false
  for (const result of results) {
    for (const text of encoder.result(result)) {
      chunk += text
      if (chunk.length < CHUNK_LENGTH) continue
      yield chunk
      chunk = ''
    }
    hasTables ||= result.tables.length > 0
    if (!result.error) continue
    chunk += (hasTables ? '\r\n' : '') + encoder.error(result.error.message)
    break
  }
  yield chunk
}
