import { describe, invalid } from '@influx-orm/core/internal'

/** The part of a model's description that factories and matchers need. */
export interface ModelFacts {
  readonly label: string
  readonly target: (new () => object) | undefined
  readonly time: { readonly property: string; readonly type: 'date' | 'bigint' } | undefined
  readonly properties: readonly string[]
  readonly ignored: readonly string[]
}

/** Under this shared symbol, every model of @influx-orm/mapping has a function that describes it. */
const DESCRIBE = Symbol.for('influx-orm.model')

export function factsOf(model: unknown): ModelFacts {
  const get = (model as { [DESCRIBE]?: () => ModelFacts } | null | undefined)?.[DESCRIBE]
  if (get) return get.call(model)
  throw invalid(
    'model',
    `must be a class with @Measurement, or a defineMeasurement(), got ${describe(model)}.`,
  )
}
