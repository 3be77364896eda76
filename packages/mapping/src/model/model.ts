import { ValidationError } from '@influx-orm/core'
import { describe } from '@influx-orm/core/internal/util'
import type { ModelDescription } from './description.js'

/** The key of the method that returns a model's description. The ESM and CommonJS builds share it. */
export const DESCRIBE = Symbol.for('influx-orm.model')

/** A model made by `defineMeasurement`. */
export interface MeasurementDefinition<T> {
  /** The measurement's name. */
  readonly name: string
  /** Only carries the entity's type. It has no value at run time. */
  readonly '~entity'?: T
}

/** A class with `@Measurement`, or the result of `defineMeasurement`. */
export type Model<T> = (new (...args: never[]) => T) | MeasurementDefinition<T>

/** The type of a model's entities, as in `Entity<typeof Climate>`. */
export type Entity<M> = M extends new (...args: never[]) => infer T
  ? T
  : M extends MeasurementDefinition<infer T>
    ? T
    : never

/** The checked description of a model. */
export function descriptionOf(model: unknown): ModelDescription {
  const get = (model as { [DESCRIBE]?: () => ModelDescription } | null | undefined)?.[DESCRIBE]
  if (get) return get.call(model)
  if (typeof model === 'function') {
    throw new ValidationError(`${model.name} is not a model. Put @Measurement('name') above the class.`)
  }
  const hint = model === undefined ? ' A circular import can leave a class undefined.' : ''
  throw new ValidationError(
    `Expected a class with @Measurement, or a defineMeasurement(), got ${describe(model)}.${hint}`,
  )
}
