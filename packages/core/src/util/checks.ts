import { types } from 'node:util'
import { ValidationError } from '../errors.js'

const EXCERPT_LENGTH = 80
const SHOWN_LENGTH = 500

/** The start of a text, quoted and on one line, for a message. */
export function excerpt(text: string, length: number = EXCERPT_LENGTH): string {
  return JSON.stringify(text.length > length ? `${text.slice(0, length)}…` : text)
}

/** The start of a server's text, on one line and without control characters. */
export function oneLine(text: string): string {
  const line = text.slice(0, SHOWN_LENGTH).replace(/[\s\p{Cc}]+/gu, ' ')
  return line.trim() + (text.length > SHOWN_LENGTH ? '…' : '')
}

/** Unlike `instanceof`, this also recognises a `Date` from another realm, as under Jest. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || types.isDate(value)
}

/** Whether a value is an object that can have named properties: not null, and not an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** Whether a value was written as `{ … }`, in any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/** Names a value for a message: `the string "x"`, `an array`. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value)
  if (typeof value === 'string') return `the string ${excerpt(value)}`
  if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint') {
    return `the ${typeof value} ${String(value)}`
  }
  if (Array.isArray(value)) return 'an array'
  if (isDate(value)) return Number.isNaN(value.getTime()) ? 'an invalid Date' : 'a Date'
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`
}

/** An error about one property or option. The message reads `<path> <problem>`. */
export function invalid(path: string, problem: string): ValidationError {
  const message = `${path} ${problem}`
  return new ValidationError(message, [{ path, message }])
}

/** The edit distance between two texts. Swapping adjacent characters counts as one edit. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, index) => index)]
  for (let i = 1; i <= a.length; i++) {
    const previous = rows[i - 1]!
    const current = (rows[i] = [i])
    for (let j = 1; j <= b.length; j++) {
      const replaced = previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1)
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      const swapped = isSwap ? rows[i - 2]![j - 2]! + 1 : Infinity
      current[j] = Math.min(replaced, swapped, previous[j]! + 1, current[j - 1]! + 1)
    }
  }
  return rows[a.length]![b.length]!
}

/** `Did you mean "x"?` for a near miss, otherwise the list of choices. */
export function suggest(name: string, known: readonly string[]): string {
  const typed = name.slice(0, EXCERPT_LENGTH).toLowerCase()
  const distances = known.map((choice) => editDistance(typed, choice.toLowerCase()))
  const least = Math.min(...distances)
  // Two edits can turn one short word into another, such as site into time.
  const allowed = typed.length > 4 ? 2 : Math.min(1, typed.length / 2)
  if (least <= allowed) return `Did you mean "${known[distances.indexOf(least)]!}"?`
  return known.length === 0 ? 'There are none.' : `Use one of: ${known.join(', ')}.`
}

/** Checks that the value is an object with only known keys. `what` names it, as in "the client's options". */
export function checkKeys(options: unknown, known: readonly string[], what: string): void {
  if (!isRecord(options))
    throw new ValidationError(`Expected an object for ${what}, got ${describe(options)}.`)
  for (const key in options) {
    if (known.includes(key)) continue
    const message = `Unknown key ${excerpt(key)} in ${what}. ${suggest(key, known)}`
    throw new ValidationError(message, [{ path: key, message }])
  }
}

/** Returns the value if it is one of the choices. */
export function oneOf<const T>(value: unknown, choices: readonly T[], path: string): T {
  if (choices.includes(value as T)) return value as T
  throw invalid(path, `must be one of ${choices.join(', ')}, got ${describe(value)}.`)
}

/** Returns the value if it is a whole number of at least `least`. */
export function wholeNumber(value: unknown, least: number, path: string): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least) return value
  throw invalid(path, `must be a whole number of at least ${least}, got ${describe(value)}.`)
}

/** Returns the value if it is text that is not empty. The message never shows it, as it may be a secret. */
export function nonEmptyText(value: unknown, path: string): string {
  if (typeof value === 'string' && value !== '') return value
  throw invalid(path, `must be a string that is not empty, got ${value === '' ? '""' : typeof value}.`)
}

/** Returns the value if it is an array. */
export function list<T>(value: readonly T[], path: string): readonly T[] {
  if (Array.isArray(value)) return value as T[]
  throw invalid(path, `must be an array, got ${describe(value)}.`)
}

/** Sets a property whose name comes from data, where `__proto__` must stay an ordinary name. */
export function setOwn(target: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true })
}

/** Checks that each of these options is a function, if it is given. */
export function checkFunctions<Options>(options: Options, names: readonly (keyof Options & string)[]): void {
  for (const name of names) {
    const value = options[name]
    if (value !== undefined && typeof value !== 'function') {
      throw invalid(name, `must be a function, got ${describe(value)}.`)
    }
  }
}
