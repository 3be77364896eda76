import { isFluxSource, TO_FLUX } from '@influx-orm/core/internal/flux-text'
import { describe, invalid, nonEmptyText, oneOf } from '@influx-orm/core/internal/util'
import type { Status } from './resource.js'

export function optionalStatus(status: unknown): Status | undefined {
  return status === undefined ? undefined : oneOf(status, ['active', 'inactive'], 'status')
}

export function optionalName(name: unknown, path = 'name'): string | undefined {
  return name === undefined ? undefined : nonEmptyText(name, path)
}

export function optionalText(text: unknown, path: string): string | undefined {
  return text === '' ? text : optionalName(text, path)
}

/** Validates a boolean option strictly, so that the string "false" cannot enable it. */
export function flag(value: unknown, path: string): boolean {
  return oneOf(value ?? false, [true, false], path)
}

/** Validates an optional array. */
export function listOf<T>(items: readonly T[] | undefined, path: string): readonly T[] {
  const given: unknown = items
  if (given === undefined || Array.isArray(given)) return items ?? []
  throw invalid(path, `must be an array, got ${describe(items)}.`)
}

/** The text of Flux that is given as a string, a template or a pipeline. */
export function fluxText(source: unknown, path: string): string {
  if (isFluxSource(source)) return source[TO_FLUX]().toString()
  if (typeof source === 'string' && source.trim() !== '') return source
  throw invalid(path, `must be Flux: a string, a flux template or a pipeline. Got ${describe(source)}.`)
}
