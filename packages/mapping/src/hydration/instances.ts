import { getOrCreate } from '@influx-orm/core/internal/util'
import type { ModelDescription } from '../model/description.js'

export type Values = Record<string, unknown>

/** How a model's entities are created. */
export interface Instances {
  readonly create: () => Values
  /** The class, where its constructor runs. */
  readonly Class: (new () => object) | undefined
  /** The mapped properties to which the constructor gives a value. Reading must overwrite those. */
  readonly preset: ReadonlySet<string>
}

/** Creates plain objects. */
export const PLAIN: Instances = { create: () => ({}), Class: undefined, preset: new Set() }

const known = new WeakMap<ModelDescription, Instances>()

function discover({ target, properties }: ModelDescription): Instances {
  if (!target) return PLAIN
  try {
    const sample = new target() as Values
    return {
      create: () => new target() as Values,
      Class: target,
      preset: new Set(properties.filter((name) => sample[name] !== undefined)),
    }
  } catch {
    // A constructor that needs its arguments is skipped.
    return { ...PLAIN, create: () => Object.create(target.prototype as object) as Values }
  }
}

/** Creates a model's entities: real instances of its class, if it has one. */
export function instancesOf(model: ModelDescription): Instances {
  return getOrCreate(known, model, () => discover(model))
}
