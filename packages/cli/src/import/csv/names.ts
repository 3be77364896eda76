import { ValidationError } from '@influx-orm/core'
import { excerpt, getOrCreate, suggest } from '@influx-orm/core/internal/util'

/** A name in a flag, and the position of its column or -1. */
export interface Match {
  readonly name: string
  readonly index: number
  /** The entries of the flag's list that make up the name. */
  readonly parts: readonly string[]
}

/** A column name in a flag may contain up to three commas. */
const MAX_PARTS = 4

/** A name without stray blanks. */
export function tidyName(name: string): string {
  return name
    .normalize()
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
}

/** Normalizes a name for comparison, ignoring case, spaces and underscores. */
export function looseName(name: string): string {
  return tidyName(name)
    .toLowerCase()
    .replace(/(?<=.)[ _]/g, '')
}

/** The index of an exact match, or else of the only match that ignores case and spaces. -1 if there is neither. */
export function indexOfName(names: readonly string[], name: string): number {
  const exact = names.indexOf(name)
  if (exact >= 0) return exact
  const loose = names.map(looseName)
  const index = loose.indexOf(looseName(name))
  return index === loose.lastIndexOf(looseName(name)) ? index : -1
}

/** The names that match a cell, by its position. It is {@link indexOfName} for many names at once. */
export function spellings(cells: readonly string[], names: readonly string[]): Map<number, string> {
  const positions = new Map<string, number[]>()
  cells.forEach((cell, index) => getOrCreate(positions, looseName(cell), () => []).push(index))
  const found = new Map<number, string>()
  for (const name of names) {
    const near = positions.get(looseName(name)) ?? []
    const index = near.length === 1 ? near[0] : near.find((index) => cells[index] === name)
    if (index !== undefined && found.get(index) !== cells[index]) found.set(index, name)
  }
  return found
}

/**
 * Finds the columns named in a flag. The flag was split at commas, so adjacent parts are rejoined if they form a
 * column name.
 */
export function matchNames(names: readonly string[], wanted: readonly string[] = []): Match[] {
  const matches: Match[] = []
  for (let at = 0; at < wanted.length; at += matches.at(-1)!.parts.length) {
    let match: Match = { name: wanted[at]!, index: indexOfName(names, wanted[at]!), parts: [wanted[at]!] }
    for (let end = at + 2; end <= Math.min(wanted.length, at + MAX_PARTS); end++) {
      const parts = wanted.slice(at, end)
      const index = indexOfName(names, parts.join())
      if (index >= 0 && parts.some((part) => indexOfName(names, part) < 0))
        match = { name: names[index]!, index, parts }
    }
    matches.push(match)
  }
  return matches
}

export function noSuchColumn(names: readonly string[], name: string, flag: string): ValidationError {
  const choices = names
    .filter(Boolean)
    .slice(0, 30)
    .map((choice) => choice.slice(0, 60))
  return new ValidationError(`There is no column ${excerpt(name)} for ${flag}. ${suggest(name, choices)}`)
}

/** Numbers the second and later uses of a name: `Usage`, `Usage_2`. */
export function numberDuplicates(names: readonly string[]): string[] {
  const taken = new Set(names)
  const uses = new Map<string, number>()
  return names.map((name) => {
    let use = (uses.get(name) ?? 0) + 1
    while (use > 1 && taken.has(`${name}_${use}`)) use++
    uses.set(name, use)
    return name === '' || use === 1 ? name : `${name}_${use}`
  })
}
