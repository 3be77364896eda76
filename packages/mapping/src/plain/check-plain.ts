import { ValidationError } from '@influx-orm/core'
import { describe } from '@influx-orm/core/internal/util'
import type { Values } from '../hydration/instances.js'
import type { ModelDescription } from '../model/description.js'
import { fromPlain, MAX_ISSUES } from './from-plain.js'

/** An issue with the path to its value, such as `[2, 'temp']`. */
interface LocatedIssue {
  readonly path: readonly (string | number)[]
  readonly message: string
}

/** An entity or a list of them, or else what is wrong with the input. */
type Checked<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly LocatedIssue[] }

/** Like `fromPlain`, but returns the issues instead of throwing. */
export function checkPlain(model: ModelDescription, plain: unknown): Checked<Values> {
  try {
    return { value: fromPlain(model, plain) }
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error
    const issues = error.issues.length > 0 ? error.issues : [{ path: '', message: error.message }]
    return { issues: issues.map(({ path, message }) => ({ path: path === '' ? [] : [path], message })) }
  }
}

/** Checks each item of an array, and stops after `MAX_ISSUES` issues. */
export function checkPlainArray(model: ModelDescription, items: unknown): Checked<Values[]> {
  if (!Array.isArray(items))
    return { issues: [{ path: [], message: `Expected an array of ${model.label}, got ${describe(items)}.` }] }
  const entities: Values[] = []
  const issues: LocatedIssue[] = []
  for (let index = 0; index < items.length && issues.length < MAX_ISSUES; index++) {
    const checked = checkPlain(model, items[index])
    if (checked.issues)
      issues.push(...checked.issues.map(({ path, message }) => ({ path: [index, ...path], message })))
    else entities.push(checked.value)
  }
  return issues.length > 0 ? { issues: issues.slice(0, MAX_ISSUES) } : { value: entities }
}

/** Applies `fromPlain` to each item. The path of an issue starts with the item's index, as in `2.temp`. */
export function fromPlainArray(model: ModelDescription, items: readonly unknown[]): Values[] {
  const checked = checkPlainArray(model, items)
  if (!checked.issues) return checked.value
  throw new ValidationError(
    checked.issues.map(({ path, message }) => `At index ${path[0]!}: ${message}`).join(' '),
    checked.issues.map(({ path, message }) => ({ path: path.join('.'), message })),
  )
}
