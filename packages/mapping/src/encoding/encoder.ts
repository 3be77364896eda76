import { ValidationError } from '@influx-orm/core'
import { nameBytes, SPACE, type Encode, type LineOptions } from '@influx-orm/core/internal/line-protocol'
import { describe, invalid } from '@influx-orm/core/internal/util'
import type { ModelDescription } from '../model/description.js'
import { sequenceOf } from './sequence.js'
import { fieldSteps, tagSteps, timeStep } from './steps.js'
import { strayPropertyCheck } from './stray-properties.js'

/** Writes a model's entities as lines. All that is the same for each entity is prepared once. */
function prepareEncoder(model: ModelDescription, measurement: string, options: LineOptions): Encode {
  const start = nameBytes('measurement', measurement)
  const defaults = new Map(Object.entries(options.defaultTags ?? {}).filter(([, value]) => value !== ''))
  const checkStrays = strayPropertyCheck(model)
  const writeTags = sequenceOf(tagSteps(model, defaults))
  const writeFields = sequenceOf(fieldSteps(model, defaults))
  const writeEnd = sequenceOf([timeStep(model, options.precision)])

  return (item, out) => {
    if (typeof item !== 'object' || item === null || Array.isArray(item)) {
      throw new ValidationError(`Expected a ${model.label} to save, got ${describe(item)}.`)
    }
    const entity = item as Record<string, unknown>
    checkStrays(entity)
    out.copy(start)
    writeTags(entity, out)
    const fieldsStart = out.length
    writeFields(entity, out)
    if (out.length === fieldsStart)
      throw invalid(model.label, 'has no value in any field, and a point needs one.')
    // Each field was written with a comma before it. The first needs a space.
    out.bytes[fieldsStart] = SPACE
    writeEnd(entity, out)
  }
}

/** Returns what a write calls to get its encoder. The last one is kept, as options seldom change. */
export function entityEncoder(
  model: ModelDescription,
  measurement: string,
): (options: LineOptions) => Encode {
  let last: { key: string; encode: Encode } | undefined
  return ({ precision, defaultTags }) => {
    const key = precision + (defaultTags ? JSON.stringify(defaultTags) : '')
    if (last?.key !== key)
      last = { key, encode: prepareEncoder(model, measurement, { precision, defaultTags }) }
    return last.encode
  }
}
