import { ValidationError, type ValidationIssue } from '@influx-orm/core'
import { isBlank, LineBuffer } from '@influx-orm/core/internal/line-protocol'
import { parseRfc3339, toDate, toStorableTime } from '@influx-orm/core/internal/time'
import { describe, invalid, isDate, isRecord, messageOf, suggest } from '@influx-orm/core/internal/util'
import { plainToInstance } from 'class-transformer'
import {
  otherEntries,
  writeColumnField,
  writeColumnTag,
  writeOtherFields,
  writeOtherTags,
} from '../encoding/columns.js'
import { instancesOf, type Values } from '../hydration/instances.js'
import type { Column, ModelDescription, TimeColumn } from '../model/description.js'
import type { Converter } from '../model/options.js'
import { checkTime, missingValue } from '../model/values.js'
import { warnOnce } from '../model/warnings.js'
import { jsonSafe } from './to-plain.js'

const MAX_DEPTH = 64
export const MAX_ISSUES = 100

function checkDepth(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return
  if (depth > MAX_DEPTH) throw new ValidationError(`The input nests deeper than ${MAX_DEPTH} levels.`)
  for (const inner of Object.values(value)) checkDepth(inner, depth + 1)
}

/** JSON has no bigints, so they come as digits or as safe integers. */
function reviveBigint(value: unknown): unknown {
  const isWhole = Number.isSafeInteger(value) || (typeof value === 'string' && /^-?\d{1,20}$/.test(value))
  return isWhole ? BigInt(value as string | number) : value
}

/**
 * A converter's `Date`, bigint or object such as a `URL` arrives in JSON as text, and the model does not say
 * which it was. So try each, and accept the value that survives the converter and serialises to the same
 * text.
 */
function reviveConverted(convert: Converter, given: unknown): unknown {
  if (typeof given !== 'string') return given
  const time = parseRfc3339(given)
  const guesses = [
    () => (time === undefined ? given : convert.from(convert.to(toDate(time)))),
    () => convert.from(convert.to(reviveBigint(given))),
    () => convert.from(given),
  ]
  for (const guess of guesses) {
    try {
      const value = guess()
      const isSame = isDate(value)
        ? time !== undefined && value.getTime() === toDate(time).getTime()
        : jsonSafe(value) === given
      if (isSame && typeof value !== 'string') return value
    } catch {
      // The converter does not take this kind of value.
    }
  }
  return given
}

function reviveTime(column: TimeColumn, given: unknown): unknown {
  const value = column.type === 'bigint' && typeof given === 'string' ? reviveBigint(given) : given
  checkTime(column, value)
  if (value === undefined || value === null) return undefined
  const nanoseconds = toStorableTime(value, column.path)
  return column.type === 'bigint' ? nanoseconds : toDate(nanoseconds)
}

/** Values are checked by encoding them, so that `create` and `save` cannot disagree. */
function reviveColumn(column: Column, given: unknown, scratch: LineBuffer): unknown {
  if (column.role === 'tag' ? isBlank(given) : given === undefined || given === null) {
    if (column.required) throw missingValue(column)
    return column.missing
  }
  const isBigint = column.type === 'bigint' || column.type === 'unsigned'
  const value = column.convert
    ? reviveConverted(column.convert, given)
    : isBigint
      ? reviveBigint(given)
      : given
  if (column.role === 'tag') writeColumnTag(scratch, column, value)
  else writeColumnField(scratch, column, value)
  return value
}

function revive(model: ModelDescription, property: string, given: unknown, scratch: LineBuffer): unknown {
  const column = model.byProperty.get(property)
  if (column) return reviveColumn(column, given, scratch)
  if (property === model.time?.property) return reviveTime(model.time, given)
  const role = property === model.otherTags ? 'tag' : 'field'
  const entries = otherEntries(model, role, given)
  ;(role === 'tag' ? writeOtherTags : writeOtherFields)(scratch, model, entries)
  return given === undefined || given === null ? undefined : Object.fromEntries(entries)
}

/**
 * Applies class-transformer's decorators. The instance that it returns is unchecked, so values are only
 * copied from it.
 */
function transformed(model: ModelDescription, plain: Values): Values {
  const { Class } = instancesOf(model)
  if (!Class) return plain
  try {
    return plainToInstance(Class, plain) as Values
  } catch (cause) {
    throw new ValidationError(`The input cannot be turned into a ${model.label}: ${messageOf(cause)}`, [], {
      cause,
    })
  }
}

function hasField(model: ModelDescription, entity: Values): boolean {
  const others =
    model.otherFields === undefined ? undefined : (entity[model.otherFields] as Values | undefined)
  return (
    Object.keys(others ?? {}).length > 0 ||
    model.fields.some(({ property }) => (entity[property] ?? null) !== null)
  )
}

/** Turns untrusted JSON into an entity that can be saved, or throws one error that lists all that is wrong. */
export function fromPlain(model: ModelDescription, plain: unknown): Values {
  if (!isRecord(plain))
    throw new ValidationError(`Expected an object for a ${model.label}, got ${describe(plain)}.`)
  checkDepth(plain, 0)
  for (const { type, path, convert } of model.fields) {
    if (type || convert) continue
    warnOnce(
      model,
      `create() cannot check the type of ${path}, since the compiler emitted none. State it, as in @Field({ type: 'float' }).`,
    )
  }
  const source = transformed(model, plain)
  const entity = instancesOf(model).create()
  const scratch = new LineBuffer()
  const issues: ValidationIssue[] = []

  for (const property of model.properties) {
    try {
      const value = revive(model, property, source[property], scratch)
      if (value !== undefined || entity[property] !== undefined) entity[property] = value
    } catch (error) {
      issues.push({ path: property, message: messageOf(error) })
    }
  }
  for (const key of Object.keys(plain)) {
    // A key that class-transformer renamed or excluded is not in its instance.
    const isStray =
      !model.properties.includes(key) && !model.ignored.includes(key) && Object.hasOwn(source, key)
    if (!isStray || source[key] === undefined || issues.length >= MAX_ISSUES) continue
    const { message } = invalid(
      `${model.label}.${key.slice(0, 100)}`,
      `is not a property of the model. ${suggest(key, model.properties)}`,
    )
    issues.push({ path: key, message })
  }
  if (issues.length === 0 && !hasField(model, entity)) {
    const names = model.fields.map(({ property }) => property).join(', ')
    issues.push({ path: '', message: `${model.label} needs a value in at least one field: ${names}.` })
  }
  if (issues.length > 0) throw new ValidationError(issues.map(({ message }) => message).join(' '), issues)
  return entity
}
