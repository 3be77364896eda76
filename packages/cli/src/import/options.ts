import type { Precision, StoredType } from '@influx-orm/core'
import { escapeName } from '@influx-orm/core/internal/line-protocol'
import {
  checkFunctions,
  checkKeys,
  invalid,
  list,
  nonEmptyText,
  oneOf,
  wholeNumber,
} from '@influx-orm/core/internal/util'
import { checkNames, checkTypes } from '../checks.js'
import type { DecimalMark } from '../points/numbers.js'
import type { Format, ImportPlan } from './reader.js'
import type { DateFormat } from './values/time-column.js'

/** A file's path, its bytes, or a stream of them. Each may be gzipped. */
export type ImportSource = string | URL | Uint8Array | AsyncIterable<Uint8Array | string>

/** A row that was not stored. */
export interface BadRow {
  /** Where it starts in the file, from 1. Unknown for a line without a time that the server rejects. */
  readonly line: number | undefined
  readonly reason: string
}

/** The progress of an import. */
export interface ImportProgress {
  readonly rows: number
  readonly bytes: number
  /** Unknown for a stream. */
  readonly totalBytes: number | undefined
}

/** How to read an {@link ImportSource}. Omitted options are inferred from the content. */
export interface ImportSourceOptions {
  /** Required for plain CSV. In the other formats it overrides the file's measurement. */
  measurement?: string
  /** The time column, or several that combine: a date and a time of day or an hour, or a year, a month and a day. */
  time?: string | readonly string[]
  /** The columns that are tags. The others are fields, unless they are stored as tags. */
  tags?: readonly string[]
  /** Columns to leave out. */
  skip?: readonly string[]
  /** Field types by column. Otherwise a column takes its stored field's type, and a number is a float. */
  types?: Readonly<Record<string, StoredType>>
  /** Cell values that mean "no value", such as `-9999`, in addition to the usual `n/a` or `null`. */
  missing?: readonly string[]
  /** Names the columns of plain CSV that has no header. One with an empty name is left out. */
  columns?: readonly string[]
  /** Lines of annotated CSV to put before the file's own, such as `#constant measurement,birds`. */
  header?: readonly string[]
  /** How many lines at the start of annotated CSV to leave out, so that `header` can replace them. */
  skipHeader?: number
  /** Which `database` or `database/policy` to take from an InfluxDB 1 export that has several. */
  sourceDatabase?: string
  /** Stores the fields' names in lower case. */
  lowercase?: boolean
  format?: Format
  /** Such as `windows-1251` or `shift_jis`. */
  encoding?: string
  delimiter?: string
  decimal?: DecimalMark
  dateFormat?: DateFormat
  /** The unit of numeric timestamps. */
  precision?: Precision
  /** The zone of times that have none: an IANA name or an offset. Default: the zone stated in the file, or UTC. */
  timezone?: string
  /** Called once with the inferred plan, before the first point is written. */
  onPlan?: (plan: ImportPlan) => void
  onBadRow?: (row: BadRow) => void
  onProgress?: (progress: ImportProgress) => void
  signal?: AbortSignal
}

/** The options of `importFile`. */
export interface ImportOptions extends ImportSourceOptions {
  /** Default: the client's. */
  bucket?: string
  /** Points per request. Default 5,000. */
  batchSize?: number
  /** The maximum number of concurrent requests. Default 4. */
  concurrency?: number
}

/** The allowed values of the enumerated options. */
export const CHOICES = {
  format: ['csv', 'annotated-csv', 'line-protocol'],
  decimal: ['.', ','],
  dateFormat: ['dmy', 'mdy', 'ymd', 'excel'],
  precision: ['s', 'ms', 'us', 'ns'],
  lowercase: [true, false],
} as const

export const FORMAT_NAMES: Readonly<Record<Format, string>> = {
  csv: 'CSV',
  'annotated-csv': 'annotated CSV',
  'line-protocol': 'line protocol',
}

const HOOKS = ['onPlan', 'onBadRow', 'onProgress'] as const
const KEYS = [
  ...['measurement', 'time', 'tags', 'skip', 'types', 'encoding', 'delimiter', 'timezone', 'signal'],
  ...['missing', 'columns', 'header', 'skipHeader', 'sourceDatabase'],
  ...Object.keys(CHOICES),
  ...HOOKS,
]

/** The columns that `time` names. */
export function timeColumns({ time = [] }: ImportSourceOptions): readonly string[] {
  return typeof time === 'string' ? [time] : time
}

export function checkSourceOptions(
  options: ImportSourceOptions,
  owner: string,
  moreKeys: readonly string[],
): void {
  checkKeys(options, [...KEYS, ...moreKeys], `the options of ${owner}`)
  if (options.measurement !== undefined) escapeName('measurement', options.measurement, 'The ')
  checkNames(timeColumns(options), 'time')
  checkNames(options.tags, 'tags')
  checkNames(options.skip, 'skip')
  checkNames(options.missing, 'missing')
  checkNames(options.header, 'header')
  checkNames(options.columns && list(options.columns, 'columns').filter((name) => name !== ''), 'columns')
  wholeNumber(options.skipHeader ?? 0, 0, 'skipHeader')
  checkTypes(options.types)
  checkFunctions(options, HOOKS)
  for (const name of Object.keys(CHOICES) as (keyof typeof CHOICES)[]) {
    if (options[name] !== undefined) oneOf<unknown>(options[name], CHOICES[name], name)
  }
  for (const name of ['encoding', 'delimiter', 'timezone', 'sourceDatabase'] as const) {
    if (options[name] !== undefined) nonEmptyText(options[name], name)
  }
  if (options.delimiter !== undefined && !/^[^"\r\n]$/u.test(options.delimiter)) {
    throw invalid('--delimiter', 'must be one character, other than a quote or a line break.')
  }
}

/**
 * Rejects options that do not apply to this format, since ignoring them would store something other than what was
 * asked.
 */
export function rejectOptions(
  options: ImportSourceOptions,
  names: readonly (keyof ImportSourceOptions)[],
  format: Format,
): void {
  const name = names.find((name) => options[name] !== undefined)
  if (name === undefined) return
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`
  throw invalid(flag, `does not apply to ${FORMAT_NAMES[format]}. Leave it out, or give another --format.`)
}
