import { LOWER_I } from '../bytes/ascii.js'
import type { FieldType } from './fields.js'
import { MAX_NUMBER_BYTES, putInteger, putShortFloat, putSixDigits } from './put-number.js'
import { maxTextBytes, putPlainTag, putString } from './put-text.js'
import { isUsualTime } from './timestamps.js'

/**
 * Writes a usual value at a position and returns the next one. Any other value gives -1, and is left to a
 * `LineBuffer`. The caller has made room up to `limit`, and {@link SHORTCUT_ROOM} beyond.
 */
export type Shortcut = (view: DataView, at: number, value: unknown, limit: number) => number

/** Enough for any value but a text. */
export const SHORTCUT_ROOM = MAX_NUMBER_BYTES + 6

const float: Shortcut = (view, at, value) => (typeof value === 'number' ? putShortFloat(view, at, value) : -1)

const integer: Shortcut = (view, start, value) => {
  if (!Number.isSafeInteger(value)) return -1
  const at = putInteger(view, start, value as number)
  view.setUint8(at, LOWER_I)
  return at + 1
}

const string: Shortcut = (view, at, value, limit) =>
  typeof value === 'string' && at + maxTextBytes(value) <= limit ? putString(view, at, value) : -1

/** For a field whose value decides its type. */
const undeclared: Shortcut = (view, at, value, limit) =>
  typeof value === 'number' ? putShortFloat(view, at, value) : string(view, at, value, limit)

/** The shortcut of each type of field that has one. */
export const FIELD_SHORTCUTS: Partial<Record<FieldType | 'undeclared', Shortcut>> = {
  float,
  integer,
  string,
  undeclared,
}

export const tagShortcut: Shortcut = (view, at, value, limit) =>
  typeof value === 'string' && value !== '' && at + maxTextBytes(value) <= limit
    ? putPlainTag(view, at, value)
    : -1

/** Writes a `Date` in nanoseconds. */
export const dateShortcut: Shortcut = (view, at, value) => {
  const milliseconds = value instanceof Date ? value.getTime() : NaN
  return isUsualTime(milliseconds) ? putSixDigits(view, putInteger(view, at, milliseconds), 0) : -1
}
