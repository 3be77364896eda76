import { COMMA, SPACE } from '../bytes/ascii.js'
import { describe, excerpt, invalid, isPlainObject, suggest } from '../util/checks.js'
import type { Precision } from '../config/options.js'
import { ValidationError } from '../errors.js'
import type { Time } from '../time/instant.js'
import { isTyped, type Unsigned } from '../values/typed-values.js'
import { fieldProblem, writeFieldValue, type FieldType } from './fields.js'
import type { LineBuffer } from './line-buffer.js'
import { nameBytes, tagValueProblem } from './names.js'
import { writeTime } from './timestamps.js'

/** A number is a float, a bigint an integer, and `unsigned(n)` unsigned. */
export type FieldValue = number | bigint | Unsigned | string | boolean

/** One row of a measurement. Tags and fields that are `null` or `undefined`, and empty tags, are left out. */
export interface Point {
  measurement: string
  tags?: Readonly<Record<string, string | null | undefined>>
  fields: Readonly<Record<string, FieldValue | null | undefined>>
  /** Left out: the moment when the point is accepted. */
  time?: Time | null
}

/** The options of a write that shape its lines. */
export interface LineOptions {
  readonly precision: Precision
  readonly defaultTags: Readonly<Record<string, string>> | undefined
}

/** Writes one item as one line, without its line break, or throws a `ValidationError`. */
export type Encode = (item: unknown, out: LineBuffer) => void

const POINT_KEYS = ['measurement', 'tags', 'fields', 'time']
const TYPES: Partial<Record<string, FieldType>> = {
  number: 'float',
  bigint: 'bigint',
  string: 'string',
  boolean: 'boolean',
}

/** Whether a tag's value means that there is no tag. */
export function isBlank(value: unknown): value is undefined | null | '' {
  return value === undefined || value === null || value === ''
}

/** Writes `,name=value`. `owner` leads the name in an error. */
export function writeTag(out: LineBuffer, name: string, value: unknown, owner: string): void {
  if (typeof value !== 'string') throw invalid(owner + name, `must be a string, got ${describe(value)}.`)
  out.copy(nameBytes('tag', name))
  if (!out.tagValue(value)) throw invalid(owner + name, `${tagValueProblem(value)!}: ${excerpt(value)}.`)
}

/** Writes `name=value`, in the type that the value has. */
export function writeField(out: LineBuffer, name: string, value: unknown, owner: string): void {
  out.copy(nameBytes('field', name))
  if (isTyped(value, 'unsigned') && writeFieldValue(out, 'unsigned', value.value)) return
  const type = TYPES[typeof value]
  if (type && writeFieldValue(out, type, value)) return
  const expected = `must be a number, bigint, unsigned(), string or boolean, got ${describe(value)}.`
  throw invalid(owner + name, type ? fieldProblem(type, value) : expected)
}

function checkShape(point: unknown): asserts point is Point {
  if (typeof point !== 'object' || point === null) {
    throw new ValidationError(`Expected a point or line protocol, got ${describe(point)}.`)
  }
  for (const key in point) {
    if (POINT_KEYS.includes(key)) continue
    const fix = key === 'timestamp' ? 'Did you mean "time"?' : suggest(key, POINT_KEYS)
    throw invalid(key, `is not a property of a point. ${fix}`)
  }
  const { tags, fields } = point as Record<string, unknown>
  if (!isPlainObject(fields)) throw invalid('fields', `must be a plain object, got ${describe(fields)}.`)
  if (!isPlainObject(tags ?? {})) throw invalid('tags', `must be a plain object, got ${describe(tags)}.`)
}

/** The encoder of {@link Point}s. */
export function pointEncoder({ precision, defaultTags }: LineOptions): Encode {
  return (point, out) => {
    checkShape(point)
    out.copy(nameBytes('measurement', point.measurement))

    const tags = defaultTags ? withDefaults(point.tags, defaultTags) : (point.tags ?? {})
    // Sorted tags save the server a sort for each line.
    for (const name of Object.keys(tags).sort()) {
      if (!isBlank(tags[name])) writeTag(out, name, tags[name], 'tags.')
    }

    let separator = SPACE
    for (const name of Object.keys(point.fields)) {
      const value = point.fields[name]
      if (value === undefined || value === null) continue
      if (Object.hasOwn(tags, name) && !isBlank(tags[name])) {
        throw invalid(`fields.${name}`, 'has the name of a tag. Rename one of them.')
      }
      out.byte(separator)
      writeField(out, name, value, 'fields.')
      separator = COMMA
    }
    if (separator === SPACE) throw invalid('fields', 'holds no value. A point needs at least one field.')
    writeTime(out, point.time, precision, 'time')
  }
}

function withDefaults(
  own: Point['tags'],
  defaults: Readonly<Record<string, string>>,
): Record<string, unknown> {
  const present = Object.entries(own ?? {}).filter(([, value]) => !isBlank(value))
  return { ...defaults, ...Object.fromEntries(present) }
}
