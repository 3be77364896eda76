import { LOWER_I } from '../bytes/ascii.js'
import { nanosecondsPast } from '../time/exact-date.js'
import type { FieldType } from './fields.js'
import { MAX_NUMBER_BYTES, putFloat, putInteger, putSixDigits } from './put-number.js'
import { isPlainTag, maxTextBytes, putPlainTag, putString } from './put-text.js'
import { isUsualTime } from './timestamps.js'

/** The fast path for the usual values of one kind of column. Any other value goes through a `LineBuffer`. */
export interface Shortcut {
  /** True only for a value that can be written. */
  readonly passes: (value: unknown) => boolean
  /**
   * Writes a value at a position and returns the next one, or else -1. The caller has made room up to `limit`,
   * and {@link SHORTCUT_ROOM} beyond.
   */
  readonly put: (view: DataView, at: number, value: unknown, limit: number) => number
}

/** Enough for any value but a text. */
export const SHORTCUT_ROOM = MAX_NUMBER_BYTES + 6

const float: Shortcut = {
  passes: (value) => Number.isFinite(value),
  put: (view, at, value) => (typeof value === 'number' ? putFloat(view, at, value) : -1),
}

const integer: Shortcut = {
  passes: (value) => Number.isSafeInteger(value),
  put(view, start, value) {
    if (!Number.isSafeInteger(value)) return -1
    const at = putInteger(view, start, value as number)
    view.setUint8(at, LOWER_I)
    return at + 1
  },
}

const string: Shortcut = {
  passes: (value) => typeof value === 'string' && value.isWellFormed(),
  put: (view, at, value, limit) =>
    typeof value === 'string' && at + maxTextBytes(value) <= limit ? putString(view, at, value) : -1,
}

/** For a field whose value decides its type. */
const undeclared: Shortcut = {
  passes: (value) => float.passes(value) || string.passes(value),
  put: (view, at, value, limit) =>
    typeof value === 'number' ? putFloat(view, at, value) : string.put(view, at, value, limit),
}

/** The shortcut of each type of field that has one. */
export const FIELD_SHORTCUTS: Partial<Record<FieldType | 'undeclared', Shortcut>> = {
  float,
  integer,
  string,
  undeclared,
}

export const TAG_SHORTCUT: Shortcut = {
  passes: (value) => typeof value === 'string' && value !== '' && isPlainTag(value),
  put: (view, at, value, limit) =>
    typeof value === 'string' && value !== '' && at + maxTextBytes(value) <= limit
      ? putPlainTag(view, at, value)
      : -1,
}

/** For a `Date` that is written in nanoseconds. */
export const DATE_SHORTCUT: Shortcut = {
  passes: (value) => value instanceof Date && isUsualTime(value.getTime()),
  put(view, at, value) {
    const milliseconds = value instanceof Date ? value.getTime() : NaN
    return isUsualTime(milliseconds)
      ? putSixDigits(view, putInteger(view, at, milliseconds), nanosecondsPast(value as Date))
      : -1
  },
}
