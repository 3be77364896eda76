import { invalid, suggest } from '@influx-orm/core/internal'
import type { ModelDescription } from '../model/description.js'
import { warnOnce } from '../model/warnings.js'

/**
 * Returns a check for values that saving would lose. In a plain object one is a mistake. In an instance it
 * may be meant, or be a forgotten decorator, so it gets a warning.
 */
export function strayPropertyCheck(model: ModelDescription): (entity: Record<string, unknown>) => void {
  const known = new Set([...model.properties, ...model.ignored])
  // Entities nearly always have their keys in one order, and comparing is quicker than looking up.
  const lastKeys: string[] = []
  return (entity) => {
    let position = 0
    for (const key in entity) {
      if (lastKeys[position++] === key) continue
      if (known.has(key)) lastKeys[position - 1] = key
      else if (entity[key] === undefined || typeof entity[key] === 'function') continue
      else if (model.target && entity instanceof model.target)
        warnOnce(
          model,
          `${model.label}.${key} is not saved. Give it @Tag() or @Field(), or list it in @Measurement's ignore option.`,
        )
      else
        throw invalid(
          `${model.label}.${key}`,
          `is not a property of the model. ${suggest(key, model.properties)}`,
        )
    }
  }
}
