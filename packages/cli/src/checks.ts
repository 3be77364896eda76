import type { StoredType } from '@influx-orm/core'
import { describe, invalid, isRecord, list, nonEmptyText, oneOf } from '@influx-orm/core/internal/util'

const TYPES = ['float', 'integer', 'unsigned', 'string', 'boolean'] as const

/** Checks an optional list of names. */
export function checkNames(names: readonly string[] | undefined, path: string): void {
  for (const name of list(names ?? [], path)) nonEmptyText(name, `Each name in ${path}`)
}

/** Checks optional types by name. */
export function checkTypes(types: Readonly<Record<string, StoredType>> | undefined): void {
  if (types === undefined) return
  if (!isRecord(types)) throw invalid('types', `must be an object of types by name, got ${describe(types)}.`)
  for (const [name, type] of Object.entries(types)) oneOf(type, TYPES, `The type of ${name}`)
}
