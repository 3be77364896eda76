import { isRecord } from '@influx-orm/core/internal/util'
import { instanceToPlain } from 'class-transformer'
import type { Values } from '../hydration/instances.js'
import type { ModelDescription } from '../model/description.js'

/** What `JSON.stringify` writes and `JSON.parse` gives back unchanged. */
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json }

/** A value as JSON would hold it, with bigints as digits. */
export function jsonSafe(value: unknown): Json {
  if (typeof value === 'bigint') return String(value)
  if (Array.isArray(value)) return value.map(jsonSafe)
  if (!isRecord(value)) return (value ?? null) as Json
  if (typeof value.toJSON === 'function') return jsonSafe((value as { toJSON(): unknown }).toJSON())
  const entries = Object.entries(value).filter(
    ([, inner]) => inner !== undefined && typeof inner !== 'function',
  )
  return Object.fromEntries(entries.map(([key, inner]) => [key, jsonSafe(inner)]))
}

/** An entity as JSON-safe data, after class-transformer's decorators. */
export function toPlain(model: ModelDescription, entity: object): Record<string, Json> {
  if (!model.target) return jsonSafe(entity) as Record<string, Json>
  // The result of a select is a plain object, and @Exclude must apply to it too.
  const instance =
    entity instanceof model.target
      ? entity
      : Object.assign(Object.create(model.target.prototype as object) as Values, entity)
  return jsonSafe(instanceToPlain(instance)) as Record<string, Json>
}
