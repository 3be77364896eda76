import { invalid, isDate, suggest } from '@influx-orm/core/internal/util'
import type { ModelDescription } from '../model/description.js'
import { warnOnce } from '../model/warnings.js'

/** An unmapped property is an error in a plain object. In a class instance it may be intended, so it gets a warning. */
function report(model: ModelDescription, entity: Record<string, unknown>, key: string): void {
  const path = `${model.label}.${key}`
  const decorator = isDate(entity[key]) && !model.time ? '@Timestamp()' : '@Tag() or @Field()'
  if (model.target && entity instanceof model.target) {
    return warnOnce(
      model,
      `${path} is not saved. Give it ${decorator}, or list it in @Measurement's ignore option.`,
    )
  }
  const ifDeclared = model.target ? ` If the class has it, give it ${decorator}.` : ''
  throw invalid(path, `is not a property of the model. ${suggest(key, model.properties)}${ifDeclared}`)
}

/** Returns a check for values that saving would lose. */
export function strayPropertyCheck(model: ModelDescription): (entity: Record<string, unknown>) => void {
  const known = new Set([...model.properties, ...model.ignored])
  // Entities nearly always have their keys in one order, and comparing is quicker than looking up.
  const lastKeys: string[] = []
  return (entity) => {
    let position = 0
    for (const key in entity) {
      if (lastKeys[position++] === key) continue
      if (known.has(key)) lastKeys[position - 1] = key
      else if (entity[key] !== undefined && typeof entity[key] !== 'function') report(model, entity, key)
    }
  }
}
