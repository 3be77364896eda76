import { ValidationError } from '@influx-orm/core'
import type { CsvRecord } from '../csv/records.js'

/** A column as its annotations or its header declare it. */
export interface DeclaredColumn {
  readonly name: string
  /** Such as `double`. Empty where none is declared. */
  readonly type: string
  /** What follows the type's colon, such as a date's layout. */
  readonly format: string
  /** The default for an empty cell. For a `#constant` or `#concat` column, its value or template. */
  readonly fallback: string
  readonly isGroupKey: boolean
  readonly source: 'cell' | 'constant' | 'concat'
}

/**
 * Flux puts an annotation's name in its own cell. The influx CLI also allows the first value to follow it after a
 * space.
 */
const ANNOTATION = /^#(datatype|group|default|constant|concat|timezone)(?: +(.*))?$/is
const TYPES = [
  ...['string', 'double', 'long', 'unsignedLong', 'boolean', 'duration', 'base64Binary'],
  ...['measurement', 'tag', 'field', 'ignored', 'dateTime'],
]
/** Each type, by its spellings in lower case. */
const SPELLINGS = new Map([
  ...TYPES.map((type) => [type.toLowerCase(), type] as const),
  ['ignore', 'ignored'],
  ['time', 'dateTime'],
])
/** Type names that are also common column names in a plain, pipe-delimited table. */
const COMMON_WORD = /^(?:string|duration|measurement|tag|field|dateTime)$/

/** Reads `type:format|default`. */
function parseType(text: string): Pick<DeclaredColumn, 'type' | 'format' | 'fallback'> {
  const [, type = '', format = '', fallback = ''] = /^([^:|]*)(?::([^|]*))?(?:\|(.*))?$/s.exec(text)!
  return { type: SPELLINGS.get(type.trim().toLowerCase()) ?? type.trim(), format, fallback }
}

/** Reads `name|type:format|default`. */
function parseLabel(cell: string): Pick<DeclaredColumn, 'name' | 'type' | 'format' | 'fallback'> {
  const [name = '', rest = ''] = cell.split(/\|(.*)/s)
  return { name: name.trim(), ...parseType(rest) }
}

export function isKnownType(type: string): boolean {
  return type === '' || TYPES.includes(type)
}

/** Whether these cells are a header such as `site|tag,temp|double`. */
export function isTypedHeader(cells: readonly string[]): boolean {
  const typed = cells.filter((cell) => cell.includes('|')).map(parseLabel)
  if (typed.length === 0 || !typed.every(({ type }) => TYPES.includes(type))) return false
  return (
    typed.length > 1 || (cells.length > 1 && (!COMMON_WORD.test(typed[0]!.type) || typed[0]!.format !== ''))
  )
}

/** Collects the annotations above each header. */
export class Annotations {
  /** The zone of the latest `#timezone`, which also applies to later tables. */
  timezone: string | undefined
  #rows = new Map<string, readonly string[]>()
  #added: DeclaredColumn[] = []
  /** How many of the added columns were declared before the latest data row. The next table discards them. */
  #used = 0

  get isEmpty(): boolean {
    return this.#rows.size === 0 && this.#added.length === 0
  }

  /** Consumes a record if it is an annotation, and returns whether it applies to each column or to the table. */
  take({ line, cells }: CsvRecord, isBelowHeader: boolean): 'columns' | 'table' | undefined {
    const [, word, first = ''] = ANNOTATION.exec(cells[0]!.trimStart()) ?? []
    const name = word?.toLowerCase()
    if (name === undefined) return undefined
    const values = [first, ...cells.slice(1)]
    if (name === 'datatype' || name === 'group' || name === 'default') {
      if (isBelowHeader) {
        this.#rows = new Map()
        this.#added.splice(0, this.#used)
        this.#used = 0
      }
      this.#rows.set(name, values)
      return 'columns'
    }
    const [type = '', label = '', value = ''] = first === '' ? values.slice(1) : values
    if (name === 'timezone') this.timezone = type.trim() || 'UTC'
    else {
      const declared = parseType(type)
      if (type === '') throw new ValidationError(`The #${name} on line ${line} has no type.`)
      // The measurement and the time need no name.
      const hasNoName = (declared.type === 'measurement' || declared.type === 'dateTime') && value === ''
      this.#added.push({
        ...declared,
        name: hasNoName ? `#${name} ${declared.type}` : label.trim(),
        fallback: hasNoName ? label : value || declared.fallback,
        isGroupKey: false,
        source: name as 'constant' | 'concat',
      })
    }
    return 'table'
  }

  /** Notes that data follows, so that the next table starts without the constants so far. */
  markUsed(): void {
    this.#used = this.#added.length
  }

  /** Forgets the annotations of each column, for a header that has its own. */
  forgetColumns(): void {
    this.#rows = new Map()
  }

  /** The columns of a header's cells. */
  columnsOf(cells: readonly string[]): DeclaredColumn[] {
    const row = (name: string, index: number): string => this.#rows.get(name)?.[index] ?? ''
    return cells.map((cell, index) => {
      const stated = row('datatype', index)
      const declared = stated.trim() === '' ? parseLabel(cell) : { name: cell.trim(), ...parseType(stated) }
      const isGroupKey = row('group', index).trim().toLowerCase() === 'true'
      return { ...declared, fallback: row('default', index) || declared.fallback, isGroupKey, source: 'cell' }
    })
  }

  /** The columns of `#constant` and `#concat`. */
  get added(): readonly DeclaredColumn[] {
    return this.#added
  }
}
