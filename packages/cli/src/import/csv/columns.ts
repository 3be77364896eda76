import { ValidationError, type StoredField, type StoredType } from '@influx-orm/core'
import { escapeName, excerpt } from '@influx-orm/core/internal'
import type { ImportSourceOptions } from '../options.js'
import { FieldColumn } from '../values/field-column.js'
import { findColumn, indexOfName, type Header } from './header.js'

/** What each column of a header is for. */
export interface Columns {
  readonly time: readonly number[]
  readonly tags: readonly { readonly index: number; readonly name: string }[]
  readonly fields: readonly FieldColumn[]
  /** Those without a name, such as the row numbers that pandas writes. */
  readonly unnamed: readonly number[]
}

function checkFieldName(name: string, header: Header, taken: Set<string>): void {
  if (name === 'time') {
    throw new ValidationError(
      `A field cannot be named "time". Join it to the date with --time ${header.time[0]!},time, or give --skip time.`,
    )
  }
  escapeName('field', name, 'The ')
  if (taken.has(name)) {
    throw new ValidationError(
      `Two columns on line ${header.line} are named ${excerpt(name)}. Rename one of them.`,
    )
  }
  taken.add(name)
}

/** The one type that a field is stored in. A float is left to the guess, which refuses digits that it would round. */
function storedType(stored: readonly StoredField[], name: string): StoredType | undefined {
  const [field, other] = stored.filter((candidate) => candidate.name === name)
  return other || field?.type === 'float' ? undefined : field?.type
}

/**
 * Gives each column its role. So that a header's case and spaces make no new names, a column is spelled
 * as a flag spells it, or else as the `stored` field that it matches.
 */
export function assignColumns(
  header: Header,
  options: ImportSourceOptions,
  stored: readonly StoredField[],
): Columns {
  const { cells } = header
  const flags = new Map<number, string>()
  const claim = (name: string, flag: string): number => {
    const index = findColumn(cells, name, flag)
    const other = flags.get(index)
    if (other)
      throw new ValidationError(`The column ${excerpt(name)} is in both ${other} and ${flag}. Keep one.`)
    flags.set(index, flag)
    return index
  }
  const time = header.time.map((name) => claim(name, '--time'))
  const tags = (options.tags ?? []).map((name) => ({ index: claim(name, '--tags'), name }))
  for (const { name } of tags) escapeName('tag', name, 'The ')
  for (const name of options.skip ?? []) claim(name, '--skip')
  const typed = new Map(
    Object.entries(options.types ?? {}).map((entry) => [claim(entry[0], '--types'), entry]),
  )

  const storedNames = stored.map(({ name }) => name)
  const spellings = new Map(storedNames.map((name) => [indexOfName(cells, name), name]))
  const taken = new Set(tags.map(({ name }) => name))
  const fields = cells.flatMap((cell, index) => {
    if (cell === '' || (flags.has(index) && !typed.has(index))) return []
    const [given, type] = typed.get(index) ?? []
    const spelled = given ?? (storedNames.includes(cell) ? cell : (spellings.get(index) ?? cell))
    const name = options.lowercase ? spelled.toLowerCase() : spelled
    checkFieldName(name, header, taken)
    return [new FieldColumn(index, name, type ?? storedType(stored, name), options.decimal)]
  })
  if (fields.length === 0) {
    throw new ValidationError('No column is left to be a field, and InfluxDB stores no point without one.')
  }
  return {
    time,
    tags,
    fields,
    unnamed: cells.flatMap((cell, index) => (cell === '' && !flags.has(index) ? [index] : [])),
  }
}
