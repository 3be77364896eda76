import { ValidationError, type StoredField } from '@influx-orm/core'
import { escapeName } from '@influx-orm/core/internal/line-protocol'
import { excerpt, getOrCreate } from '@influx-orm/core/internal/util'
import type { ImportSourceOptions } from '../options.js'
import { FieldColumn } from '../values/field-column.js'
import type { Header } from './header.js'
import { matchNames, noSuchColumn, numberDuplicates, spellings, type Match } from './names.js'

/** The tags and fields that the server already has for a measurement. */
export interface StoredColumns {
  readonly tags: readonly string[]
  readonly fields: readonly StoredField[]
}

/** What each column of one header is for. */
export interface Columns {
  readonly header: Header
  /** Without the empty cells at the header's end. */
  readonly width: number
  readonly tags: readonly { readonly index: number; readonly name: string }[]
  readonly fields: readonly { readonly index: number; readonly field: FieldColumn }[]
  /** The columns without a name, such as the row numbers that pandas writes. */
  readonly unnamed: readonly number[]
}

type Flag = '--time' | '--tags' | '--skip' | '--types'

/**
 * Assigns a role to each column of a file's headers. Differences in case and spacing must not create new names, so
 * a column takes its spelling from a matching flag, stored column or earlier header.
 */
export class Roles {
  /** The fields of all headers, by name. */
  readonly fields = new Map<string, FieldColumn>()
  readonly warnings = new Set<string>()
  /** The names in each flag that some header has. */
  readonly #matched = new Set<string>()
  #latest: Columns | undefined

  constructor(
    private readonly options: ImportSourceOptions,
    private readonly stored: StoredColumns,
  ) {}

  of(header: Header): Columns {
    if (this.#latest?.header !== header) this.#latest = this.#assign(header)
    return this.#latest
  }

  /** Throws if a flag names a column that no header so far has. The error lists those of `header`. */
  checkFlags(header: Header): void {
    for (const [flag, names] of this.#flags()) {
      const name = names.find((name) => !this.#matched.has(flag + name))
      if (name !== undefined) throw noSuchColumn(numberDuplicates(header.cells), name, flag)
    }
  }

  #flags(): [Flag, readonly string[]][] {
    const { tags = [], skip = [], types = {} } = this.options
    return [
      ['--tags', tags],
      ['--skip', skip],
      ['--types', Object.keys(types)],
    ]
  }

  #claims(header: Header, cells: readonly string[]): Map<number, { flag: Flag; name: string }> {
    const claims = new Map<number, { flag: Flag; name: string }>()
    const claim = (flag: Flag, { name, index }: Omit<Match, 'parts'>): void => {
      const other = claims.get(index)?.flag
      if (other)
        throw new ValidationError(`The column ${excerpt(name)} is in both ${other} and ${flag}. Keep one.`)
      claims.set(index, { flag, name })
    }
    for (const index of header.time) claim('--time', { name: cells[index]!, index })
    for (const [flag, names] of this.#flags()) {
      const matches =
        flag === '--types' ? names.flatMap((name) => matchNames(cells, [name])) : matchNames(cells, names)
      for (const match of matches) {
        if (match.index >= 0) {
          claim(flag, match)
          for (const part of match.parts) this.#matched.add(flag + part)
        } else if (flag === '--tags') {
          this.warnings.add(
            `Some headers have no column ${excerpt(match.name)}, so their rows lack that tag.`,
          )
        }
      }
    }
    return claims
  }

  #assign(header: Header): Columns {
    const cells = numberDuplicates(header.cells)
    const claims = this.#claims(header, cells)
    const fieldNames = spellings(cells, [
      ...this.fields.keys(),
      ...this.stored.fields.map(({ name }) => name),
    ])
    const tagNames = spellings(cells, this.stored.tags)
    const tags: { index: number; name: string }[] = []
    const others: { index: number; name: string; typed: string | undefined }[] = []
    cells.forEach((cell, index) => {
      const { flag, name } = claims.get(index) ?? {}
      if (flag === '--tags') tags.push({ index, name: name! })
      else if (flag ? flag !== '--types' : cell === '') return
      else if (!flag && tagNames.has(index) && !fieldNames.has(index))
        tags.push({ index, name: tagNames.get(index)! })
      else {
        if (!flag) checkNotSecondTime(header, index, cell)
        const spelled = name ?? fieldNames.get(index) ?? cell
        others.push({ index, name: this.options.lowercase ? spelled.toLowerCase() : spelled, typed: name })
      }
    })
    if (others.length === 0) {
      throw new ValidationError('No column is left to be a field, and InfluxDB stores no point without one.')
    }
    for (const { name } of tags) escapeName('tag', name, 'The ')

    // Lowercasing can create duplicate names too.
    const names = numberDuplicates([...tags, ...others].map(({ name }) => name)).slice(tags.length)
    const fields = others.map(({ index, name, typed }, at) => {
      const field = this.#field(names[at]!, typed, header)
      if (field.name !== name || cells[index] !== header.cells[index]) {
        this.warnings.add(
          `Column ${index + 1} has the name of another, and is stored as ${excerpt(field.name)}.`,
        )
      }
      return { index, field }
    })
    const unnamed = cells.flatMap((cell, index) => (cell === '' && !claims.has(index) ? [index] : []))
    const width = header.line === 0 ? cells.length : cells.findLastIndex(Boolean) + 1
    return { header, width, tags, fields, unnamed }
  }

  #field(name: string, typed: string | undefined, header: Header): FieldColumn {
    return getOrCreate(this.fields, name, () => {
      if (name === 'time') {
        throw new ValidationError(
          `A field cannot be named "time". Join it to the date with --time ${header.cells[header.time[0]!]!},time, or give --skip time.`,
        )
      }
      escapeName('field', name, 'The ')
      const { types, decimal: mark, missing = [] } = this.options
      const [stored, other] = this.stored.fields.filter((field) => field.name === name)
      const given = typed === undefined ? undefined : types![typed]
      return new FieldColumn(name, { given, stored: other ? undefined : stored?.type, mark, missing })
    })
  }
}

/** Two time columns with one name suggest tables side by side, whose rows cannot be read as single points. */
function checkNotSecondTime({ cells, time }: Header, index: number, name: string): void {
  if (!time.some((at) => cells[at] === cells[index])) return
  throw new ValidationError(
    `Two columns of times are named ${excerpt(cells[index]!)}. If they are equal, give --skip ${name}. If not, import the columns of each by themselves, with --time and --skip.`,
  )
}
