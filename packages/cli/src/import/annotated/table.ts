import { ValidationError } from '@influx-orm/core'
import { MAX_LINE_LENGTH } from '@influx-orm/core/internal/line-protocol'
import { excerpt, setOwn } from '@influx-orm/core/internal/util'
import type { ExactPoint } from '../../points/encode.js'
import { matchNames } from '../csv/names.js'
import { checkWidth, type CsvRecord } from '../csv/records.js'
import { timeColumns, type ImportSourceOptions } from '../options.js'
import { unlessEmpty, type ReadRow } from '../reader.js'
import { goLayout } from '../values/go-layout.js'
import type { TimeColumn } from '../values/time-column.js'
import type { UnitCheck } from '../values/unit-check.js'
import { isKnownType, type DeclaredColumn } from './annotations.js'
import { fieldParser, type FieldParser, type Warn } from './field-parsers.js'

/** A header, and all its columns: those of its cells, and then those of `#constant` and `#concat`. */
export interface Table {
  readonly line: number
  readonly columns: readonly DeclaredColumn[]
}

/** What the tables of one file share. */
export interface TableContext {
  readonly options: ImportSourceOptions
  readonly times: TimeColumn
  /** Checks the unit of numeric timestamps, unless `times` does. */
  readonly units: UnitCheck | undefined
  readonly warn: Warn
}

type Cells = readonly string[]

const FLUX_COLUMNS = ['_start', '_stop', '_time', '_measurement', '_field', '_value']
const NAMED_TIME_FORMAT = /^(?:RFC3339(?:Nano)?|number)?$/

function fail({ line }: Table, problem: string): never {
  throw new ValidationError(`The table ${line > 0 ? `on line ${line}` : 'of --header'} ${problem}.`)
}

/** Returns a function that reads a column's text from a row. */
function textOf(table: Table, index: number): (cells: Cells) => string {
  const { source, fallback } = table.columns[index]!
  if (source === 'cell') return (cells) => cells[index]! || fallback
  if (source === 'constant') return () => fallback
  const pieces = fallback.split(/\$\{([^}]+)\}/).map((piece, at) => {
    if (at % 2 === 0) return () => piece
    const used = table.columns.findIndex(({ name, source }) => name === piece && source === 'cell')
    return used < 0 ? fail(table, `has no column ${excerpt(piece)} for its #concat`) : textOf(table, used)
  })
  return (cells) => {
    const texts = pieces.map((piece) => piece(cells))
    if (texts.reduce((length, text) => length + text.length, 0) <= MAX_LINE_LENGTH) return texts.join('')
    throw new ValidationError('A #concat gives more than 16 MiB.')
  }
}

/** Finds a column by its Flux name, or else by its type. A column added by an annotation takes precedence. */
function findColumn({ columns }: Table, fluxName: string, type: string): number {
  const added = columns.findLastIndex((column) => column.source !== 'cell' && column.type === type)
  if (added >= 0) return added
  const named = columns.findIndex(({ name }) => name === fluxName)
  return named >= 0
    ? named
    : columns.findIndex((column) => column.type === type && !FLUX_COLUMNS.includes(column.name))
}

function timeReader(
  table: Table,
  index: number,
  { times, units }: TableContext,
): (cells: Cells, series: unknown) => bigint {
  const { type, format } = table.columns[index]!
  const text = textOf(table, index)
  if (type !== 'dateTime' || NAMED_TIME_FORMAT.test(format.trim())) {
    return (cells, series) => {
      const time = text(cells).trim()
      if (units && /^-?[\d.]+(?:e\+?\d+)?$/i.test(time)) units.check(time)
      return times.read(time, series)
    }
  }
  const parse = goLayout(format.trim())
  if (!parse)
    fail(
      table,
      `has the date layout ${excerpt(format)}. Write it as Go does, with a year: 2006-01-02 15:04:05`,
    )
  return (cells, series) => {
    const time = text(cells).trim()
    return times.place(parse(time), time, series)
  }
}

/** Prepares the reading of the rows below one header. */
export function planTable(table: Table, context: TableContext): ReadRow<CsvRecord> {
  const { line, columns } = table
  const { options, warn } = context
  const unknown = columns.find(({ type }) => !isKnownType(type))
  if (unknown) fail(table, `has the unknown type ${excerpt(unknown.type)}. Correct it, or give --format csv`)

  const names = columns.map(({ name }) => name)
  const width = columns.findLastIndex(({ name, source }) => name !== '' && source === 'cell') + 1
  // Fields may be named result and table too, so Flux's own columns are identified by position.
  const isFlux = names[0] === '' && names[1] === 'result' && names[2] === 'table'
  if (isFlux) names.fill('', 0, 3)
  const among = (given?: readonly string[]): number[] => matchNames(names, given).map(({ index }) => index)
  const [timeAt = findColumn(table, '_time', 'dateTime'), secondTime] = among(timeColumns(options))
  const measurementAt = findColumn(table, '_measurement', 'measurement')
  const [fieldAt, valueAt] = [names.indexOf('_field'), names.indexOf('_value')]
  const hasFieldNames = fieldAt >= 0 && valueAt >= 0
  if (secondTime !== undefined)
    throw new ValidationError('--time takes one column in annotated CSV. #concat joins several.')
  if (timeAt < 0 && options.time !== undefined)
    fail(table, `has no column ${excerpt(timeColumns(options).join())} for --time`)
  if (timeAt < 0 && (isFlux || names.includes('time')))
    fail(table, 'has no column of times. Name one with --time')
  if (timeAt < 0) warn('', 'There is no column of times, so each point has the time of its import.')
  if (measurementAt < 0 && options.measurement === undefined)
    fail(table, 'has no _measurement. Give --measurement')

  const parserOf = (column: DeclaredColumn): FieldParser =>
    fieldParser(column, options.decimal, warn) ??
    fail(
      table,
      `has the boolean format ${excerpt(column.format)}. Write the true and the false words as in y,Y:n,N`,
    )
  const [tagged, skipped] = [among(options.tags), among(options.skip)]
  const others = columns.flatMap((column, index) => {
    const [name, { type }] = [names[index]!, column]
    const isOwn = FLUX_COLUMNS.includes(name) && (index !== valueAt || fieldAt >= 0)
    if (name === '' || isOwn || type === 'ignored' || type === 'measurement') return []
    if (index === timeAt || index === measurementAt || skipped.includes(index)) return []
    const isKey = (column.isGroupKey && type !== 'field') || (hasFieldNames && type === 'string')
    const isTag = isKey || type === 'tag' || tagged.includes(index)
    if (type === 'dateTime' && !isTag)
      warn(name, 'is a second column of times, and was stored as strings. --time chooses the time.')
    return [{ name, text: textOf(table, index), parse: isTag ? undefined : parserOf(column) }]
  })
  const fieldNames = others.flatMap(({ name, parse }) => (parse ? [name] : []))
  const duplicate = fieldNames.find((name, index) => fieldNames.indexOf(name) !== index)
  if (duplicate !== undefined) fail(table, `has two fields named ${excerpt(duplicate)}. Rename one of them`)

  const named = hasFieldNames && {
    name: textOf(table, fieldAt),
    text: textOf(table, valueAt),
    parse: parserOf(columns[valueAt]!),
    // A string field has a row only where it has a value, so an empty cell means "".
    takesEmpty: columns[valueAt]!.type === 'string',
  }
  const measurementOf =
    options.measurement === undefined ? textOf(table, measurementAt) : () => options.measurement!
  const timeOf = timeAt < 0 ? undefined : timeReader(table, timeAt, context)

  return (record) => {
    checkWidth(record, width)
    const { cells } = record
    const tags: ExactPoint['tags'] = {}
    const fields: ExactPoint['fields'] = {}
    for (const { name, text, parse } of others) {
      const cell = text(cells)
      if (cell !== '') setOwn(parse ? fields : tags, name, parse ? parse(cell, name) : cell)
    }
    const field = named ? named.name(cells) : ''
    if (named && (named.takesEmpty || named.text(cells) !== ''))
      setOwn(fields, field, named.parse(named.text(cells), field))
    const measurement = isFlux ? measurementOf(cells) : measurementOf(cells).trim()
    // Times start over for each table and each field, so those are part of the series key.
    return unlessEmpty({ measurement, tags, fields, time: timeOf?.(cells, [line, measurement, field, tags]) })
  }
}
