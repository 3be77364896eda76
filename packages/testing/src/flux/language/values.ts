import { type DurationParts, durationUnits, formatRfc3339 } from '@influx-orm/core/internal/time'
import { formatFloat } from '../../go/float.js'
import { GoRegex } from '../../go/regex.js'
import type { Site } from './runtime.js'

export class Unsigned {
  constructor(readonly value: bigint) {}
}

export class Time {
  constructor(readonly value: bigint) {}
}

export class Duration implements DurationParts {
  static readonly ZERO = new Duration(0n)

  constructor(
    readonly nanoseconds: bigint,
    readonly months = 0,
  ) {}

  times(factor: bigint): Duration {
    return new Duration(BigInt.asIntN(64, this.nanoseconds * factor), this.months * Number(factor) + 0)
  }

  get sign(): number {
    return Math.sign(this.months || Number(this.nanoseconds))
  }

  /** Its approximate length without a calendar: a month is a twelfth of 365.25 days. */
  get length(): bigint {
    return this.nanoseconds + BigInt(this.months) * 2_629_800_000_000_000n
  }

  equals(other: Duration): boolean {
    return this.nanoseconds === other.nanoseconds && this.months === other.months
  }

  toString(): string {
    if (this.sign === 0) return '0ns'
    const parts = durationUnits(this).map(({ magnitude, unit }) => {
      if (unit !== 'mo') return `${magnitude}${unit}`
      return (magnitude >= 12n ? `${magnitude / 12n}y` : '') + (magnitude % 12n ? `${magnitude % 12n}mo` : '')
    })
    return (this.sign < 0 ? '-' : '') + parts.join('')
  }
}

export class Bytes {
  /** Bytes arise only from strings, so they are always text. */
  constructor(readonly text: string) {}
}

export class Dictionary {
  /** Keyed by {@link stringify}: all keys have one type. */
  constructor(readonly entries: ReadonlyMap<string, Value>) {}
}

export class Package {
  constructor(readonly path: string) {}
}

export abstract class FluxRecord {
  abstract get(name: string): Value
  abstract names(): readonly string[]
}

/** A record literal. `base` is the record before `with`. */
export class Fields extends FluxRecord {
  constructor(
    readonly own: readonly string[],
    readonly values: readonly Value[],
    readonly base?: FluxRecord,
  ) {
    super()
  }

  static of(members: Readonly<Record<string, Value>>): Fields {
    return new Fields(Object.keys(members), Object.values(members))
  }

  get(name: string): Value {
    const index = this.own.lastIndexOf(name)
    return index < 0 ? this.base?.get(name) : this.values[index]
  }

  names(): readonly string[] {
    return [...new Set([...(this.base?.names() ?? []), ...this.own])]
  }
}

/** The arguments of a call. A piped one is named `<-`. */
export type Arguments = Fields

export abstract class FluxFunction {
  abstract call(args: Arguments, site: Site): Value
}

/** A stream of tables. The language only passes it around, and the plan knows its steps. */
export abstract class Stream {
  abstract readonly step: object
}

/**
 * A float is a number and an int a bigint. Flux has two nulls, which differ in edge cases: `null` is an empty cell
 * and has its column's type, `undefined` is a missing member or the outcome of an operation on a null.
 */
export type Value =
  | null
  | undefined
  | boolean
  | number
  | bigint
  | string
  | Unsigned
  | Time
  | Duration
  | GoRegex
  | Bytes
  | Value[]
  | Dictionary
  | FluxRecord
  | FluxFunction
  | Package
  | Stream

export function isNull(value: Value): value is null | undefined {
  return value === null || value === undefined
}

const CLASS_NAMES = [
  [Time, 'time'],
  [Unsigned, 'uint'],
  [Duration, 'duration'],
  [GoRegex, 'regexp'],
  [Bytes, 'bytes'],
  [Dictionary, 'dictionary'],
  [FluxFunction, 'function'],
  [Stream, 'stream'],
] as const

/** The name of a value's type, as in the server's messages. */
export function typeName(value: Value): string {
  if (typeof value === 'string') return 'string'
  if (typeof value === 'number') return 'float'
  if (typeof value === 'bigint') return 'int'
  if (typeof value === 'boolean') return 'bool'
  if (isNull(value)) return 'invalid'
  if (Array.isArray(value)) return 'array'
  return CLASS_NAMES.find(([type]) => value instanceof type)?.[1] ?? 'object'
}

/** A time with all nine digits of its fraction. */
function formatFixedTime(time: bigint): string {
  const [whole, fraction = ''] = formatRfc3339(time).slice(0, -1).split('.')
  return `${whole!}.${fraction.padEnd(9, '0')}Z`
}

/** A scalar as `string()` and interpolation write it; `undefined` for other values. */
export function stringify(value: Value): string | undefined {
  if (typeof value === 'number') return formatFloat(value)
  if (value instanceof Time) return formatFixedTime(value.value)
  if (value instanceof Unsigned) return String(value.value)
  if (value instanceof Duration) return value.toString()
  return typeof value === 'object' || value === undefined ? undefined : String(value)
}
