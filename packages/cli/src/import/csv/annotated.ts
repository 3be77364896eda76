import { ValidationError, type StoredType } from '@influx-orm/core'
import { excerpt, invalid, setOwn, STORED_TYPES } from '@influx-orm/core/internal'
import type { ExactPoint } from '../../points/encode.js'
import { toFieldValue } from '../../points/field-values.js'
import type { Input } from '../input/input.js'
import { refuseOptions, timeColumns, type ImportSourceOptions } from '../options.js'
import { toRows, type Reader } from '../reader.js'
import { checkNanoseconds } from '../values/epochs.js'
import { TimeColumn } from '../values/time-column.js'
import { indexOfName } from './header.js'
import { checkWidth, csvRecords, type CsvRecord } from './records.js'

type Annotations = Map<string, readonly string[]>
type ToPoint = (record: CsvRecord) => ExactPoint

/** Flux leaves an annotation's name a cell of its own. The influx CLI also takes it before the first value. */
const ANNOTATION = /^#(datatype|group|default|constant|concat|timezone)(?: +(.*))?$/
const DATATYPE_ROW = /^"?#datatype\b[^,;\t\r\n]*([,;\t])?/m
const KNOWN_TYPE =
  /^(?:string|double|long|unsignedLong|boolean|duration|base64Binary|measurement|tag|ignored?|dateTime(?::(?:RFC3339(?:Nano)?|number))?)?$/
const FLUX_COLUMNS = ['_start', '_stop', '_time', '_measurement', '_field', '_value']

function typeOf(datatype: string): StoredType {
  return STORED_TYPES[datatype as keyof typeof STORED_TYPES] ?? 'string'
}

/** Prepares the reading of the rows below one header. */
function planTable(
  { line, cells }: CsvRecord,
  annotations: Annotations,
  times: TimeColumn,
  options: ImportSourceOptions,
): ToPoint {
  const fail = (problem: string): never => {
    throw new ValidationError(`The table on line ${line} ${problem}.`)
  }
  const names = cells.map((cell) => cell.trim())
  const annotation = (name: string): readonly string[] => annotations.get(name) ?? []
  const [types, groups, defaults] = [annotation('datatype'), annotation('group'), annotation('default')]
  if (types.length === 0) fail('has no #datatype row. Export it with annotations')
  const unknown = types.find((type) => !KNOWN_TYPE.test(type))
  if (unknown)
    fail(`has the #datatype ${excerpt(unknown)}, which is not supported. Import it with --format csv`)

  // Fields may be named result and table too, so Flux's own are known by their place.
  if (names[0] === '' && names[1] === 'result' && names[2] === 'table') names.fill('', 0, 3)
  const find = (name: string, type: string): number =>
    names.includes(name)
      ? names.indexOf(name)
      : types.findIndex((other, index) => other.startsWith(type) && !FLUX_COLUMNS.includes(names[index]!))
  const among = (given: readonly string[] = []): number[] => given.map((name) => indexOfName(names, name))
  const [timeAt = find('_time', 'dateTime')] = among(timeColumns(options))
  const measurementAt = find('_measurement', 'measurement')
  const [fieldAt, valueAt] = [names.indexOf('_field'), names.indexOf('_value')]
  if (timeAt < 0 && timeColumns(options).length > 0)
    fail(`has no column ${excerpt(timeColumns(options)[0]!)} for --time`)
  if (timeAt < 0) fail('has no column of times. Name one with --time')
  if (measurementAt < 0 && options.measurement === undefined) fail('has no _measurement. Give --measurement')

  const [tagged, skipped] = [among(options.tags), among(options.skip)]
  const others = names.flatMap((name, index) => {
    const type = types[index] ?? ''
    const isOwn = FLUX_COLUMNS.includes(name) && (index !== valueAt || fieldAt >= 0)
    if (name === '' || isOwn || type.startsWith('ignore')) return []
    if (index === timeAt || index === measurementAt || skipped.includes(index)) return []
    const isKey =
      groups[index]?.toLowerCase() === 'true' || (fieldAt >= 0 && valueAt >= 0 && type === 'string')
    return [{ index, name, type: typeOf(type), isTag: isKey || type === 'tag' || tagged.includes(index) }]
  })
  const valueType = typeOf(types[valueAt] ?? '')
  const width = cells.findLastIndex(Boolean) + 1

  return (record) => {
    checkWidth(record, width)
    const cell = (index: number): string => record.cells[index]! || (defaults[index] ?? '')
    const tags: ExactPoint['tags'] = {}
    const fields: ExactPoint['fields'] = {}
    for (const { index, name, type, isTag } of others) {
      const text = cell(index)
      if (text !== '')
        setOwn(isTag ? tags : fields, name, isTag ? text : toFieldValue(text, type, name, options.decimal))
    }
    // A row of a string field exists only because it has a value, so there an empty cell is "".
    if (fieldAt >= 0 && valueAt >= 0 && (cell(valueAt) !== '' || valueType === 'string')) {
      setOwn(fields, cell(fieldAt), toFieldValue(cell(valueAt), valueType, cell(fieldAt), options.decimal))
    }
    const measurement = options.measurement ?? cell(measurementAt)
    const time = cell(timeAt).trim()
    if (options.precision === undefined && /^\d+$/.test(time)) checkNanoseconds([time], 'annotated CSV')
    // Each table, and each field in it, passes through the times anew.
    const series = [line, measurement, record.cells[fieldAt], tags]
    return { measurement, tags, fields, time: times.read(time, series) }
  }
}

/** Whether a text starts as Flux's CSV does, with annotations or without. */
export function isFluxCsv(head: string): boolean {
  const start = head.slice(0, 16 * 1024)
  return DATATYPE_ROW.test(start) || /^,result,table,/m.test(start)
}

/** Reads Flux's annotated CSV, pivoted or not. Unlike core's reader it knows lines, and goes on past a bad row. */
export function annotatedCsv(input: Input, head: string, options: ImportSourceOptions): Reader {
  refuseOptions(options, ['types', 'lowercase'], 'annotated CSV')
  if (timeColumns(options).length > 1) throw invalid('--time', 'takes one column in annotated CSV.')
  // Tables differ in their columns, so a name is wrong only if none of them has it.
  let unmatched = (['tags', 'skip'] as const).flatMap((flag) =>
    (options[flag] ?? []).map((name) => ({ flag, name })),
  )
  const hasTypes = DATATYPE_ROW.test(head)
  const delimiter = options.delimiter ?? DATATYPE_ROW.exec(head)?.[1] ?? ','
  const times = new TimeColumn({ ...options, precision: options.precision ?? 'ns' })
  let annotations: Annotations = new Map()
  let toPoint: ToPoint | undefined
  let isErrorTable = false

  /** Takes in a record that is no data, and says whether it was one. */
  function absorb(record: CsvRecord): boolean {
    const { line, cells } = record
    const [, name, first = ''] = ANNOTATION.exec(cells[0]!.trim()) ?? []
    if (name !== undefined) {
      if (!['datatype', 'group', 'default'].includes(name)) {
        throw new ValidationError(`Line ${line} has a #${name} annotation, which is not supported.`)
      }
      if (toPoint) annotations = new Map()
      toPoint = undefined
      annotations.set(
        name,
        [first, ...cells.slice(1)].map((cell) => (name === 'default' ? cell : cell.trim())),
      )
    } else if (isErrorTable) {
      throw new ValidationError(
        `The export ends on line ${line} in the error ${excerpt(cells[1] ?? '', 200)}.`,
      )
    } else if (cells[0]!.startsWith('#') || cells[0]!.startsWith('sep=')) return true
    else if (toPoint) return false
    // A title.
    else if (annotations.size === 0 && hasTypes) return true
    else if (cells.join() === ',error,reference') isErrorTable = true
    else {
      toPoint = planTable(record, annotations, times, options)
      unmatched = unmatched.filter(({ name }) => indexOfName(cells, name) < 0)
    }
    return true
  }

  return {
    plan: { format: 'annotated-csv', columns: [] },
    warnings: () => [
      ...unmatched.map(({ flag, name }) => `No table has a column ${excerpt(name)} for --${flag}.`),
      ...times.warnings(),
    ],
    async *rows(reject) {
      for await (const records of csvRecords(input.read(), delimiter, false)) {
        const data: (CsvRecord & { toPoint: ToPoint })[] = []
        try {
          for (const record of records) if (!absorb(record)) data.push({ ...record, toPoint: toPoint! })
        } finally {
          // The rows before a fault are stored wherever the chunk happens to end.
          yield toRows(data, (record) => record.toPoint(record), reject)
        }
      }
    },
  }
}
