import type { Time } from '@influx-orm/core'
import { addDuration, toDate, toDuration, toRangeBound } from '@influx-orm/core/internal/time'
import { checkKeys, invalid, wholeNumber } from '@influx-orm/core/internal/util'
import type { Input, Model } from '@influx-orm/mapping'
import { descriptionOf, type ModelDescription } from '@influx-orm/mapping/internal'

/** For each property, a value or a function that computes one from the entity's zero-based index. */
export type Recipe<Shape> = { [K in keyof Shape]: Shape[K] | ((index: number) => Shape[K]) }

/** A bigint may be left out of the defaults, since its type does not tell whether it is the time. */
type Defaults<Shape> = Partial<Recipe<Shape>> &
  Recipe<{ [K in keyof Shape as Shape[K] extends bigint ? never : K]: Shape[K] }>

/** The times of a factory's entities. */
export interface FactoryOptions {
  /** The first entity's time, or a duration from now such as `'-1h'`. Default: `2024-01-01T00:00:00Z`. */
  start?: Time
  /** The interval between entities. Default: `'1m'`. */
  every?: string
}

/** Creates entities of one model. Each gets the next index and the next time. */
export interface Factory<T> {
  one(overrides?: Partial<Recipe<Input<T>>>): T
  many(count: number, overrides?: Partial<Recipe<Input<T>>>): T[]
  /** Restarts from index 0 and the first time. */
  reset(): void
}

/**
 * A sequence for a factory that repeats these values in order.
 *
 * @example
 * ```ts
 * factory(Climate, { site: cycle('berlin', 'oslo'), temp: 20 }).many(3) // berlin, oslo, berlin
 * ```
 */
export function cycle<const Values extends readonly [unknown, ...unknown[]]>(
  ...values: Values
): (index: number) => Values[number] {
  if ((values as readonly unknown[]).length === 0) throw invalid('cycle', 'needs at least one value.')
  return (index) => values[index % values.length]
}

function instantiate({ target }: ModelDescription): object {
  if (!target) return {}
  try {
    return new target()
  } catch {
    // As when reading entities, skip a constructor that requires arguments.
    return Object.create(target.prototype as object) as object
  }
}

/**
 * Creates a factory of test entities, with default values and evenly spaced times.
 *
 * @example
 * ```ts
 * const readings = factory(Climate, { site: cycle('berlin', 'oslo'), temp: (n) => 20 + n }, { every: '10m' })
 * await fake.seed(Climate, readings.many(6))
 * const hot = readings.one({ temp: 35 })
 * ```
 */
export function factory<T extends object>(
  model: Model<T>,
  defaults: NoInfer<Defaults<Input<T>>>,
  options: FactoryOptions = {},
): Factory<T> {
  const description = descriptionOf(model)
  const known = [...description.properties, ...description.ignored]
  checkKeys(defaults, known, `the defaults of ${description.label}`)
  checkKeys(options, ['start', 'every'], 'the options of a factory')
  const start = toRangeBound(options.start ?? '2024-01-01T00:00:00Z', 'start')
  const every = toDuration(options.every ?? '1m', 'every')
  const { time } = description
  if (time?.type === 'date' && every.nanoseconds % 1_000_000n !== 0n) {
    throw invalid(
      'every',
      `must be whole milliseconds, since ${description.label}.${time.property} is a Date.`,
    )
  }
  const timeAt = (index: number): Date | bigint => {
    const at = addDuration(start, {
      months: every.months * index,
      nanoseconds: every.nanoseconds * BigInt(index),
    })
    return time?.type === 'date' ? toDate(at) : at
  }

  let next = 0
  const many = (count: number, overrides: object = {}): T[] => {
    checkKeys(overrides, known, `the overrides of ${description.label}`)
    const recipe = Object.entries<unknown>({
      ...(time && { [time.property]: timeAt }),
      ...defaults,
      ...overrides,
    })
    return Array.from({ length: wholeNumber(count, 0, 'count') }, () => {
      const index = next++
      const values = recipe.map(
        ([name, value]) =>
          [name, typeof value === 'function' ? (value as (index: number) => unknown)(index) : value] as const,
      )
      return Object.assign(instantiate(description), Object.fromEntries(values)) as T
    })
  }
  return { one: (overrides) => many(1, overrides)[0]!, many, reset: () => void (next = 0) }
}
