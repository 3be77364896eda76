import { compareStrings } from './strings.js'

/** The distinct strings, in Go's order. */
export function sortedSet(strings: Iterable<string>): string[] {
  return [...new Set(strings)].sort(compareStrings)
}

/** A map's entries by key, in Go's order. */
export function sortedEntries<V>(map: ReadonlyMap<string, V>): [string, V][] {
  return [...map].sort(([a], [b]) => compareStrings(a, b))
}
