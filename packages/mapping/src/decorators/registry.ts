import { getOrCreate, invalid } from '@influx-orm/core/internal/util'
import { buildDescription } from '../model/build.js'
import type { ModelDescription } from '../model/description.js'
import { DESCRIBE } from '../model/model.js'
import type { Declaration, MeasurementOptions } from '../model/options.js'

type Class = NonNullable<ModelDescription['target']>

const DECLARATIONS = Symbol.for('influx-orm.declarations')

// Standard decorators get their metadata object only where this symbol exists, and Node 20 lacks it.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'))

/** Reads only own properties, so that a subclass cannot change its base class. */
function own(holder: object | undefined, key: symbol): object | undefined {
  return holder && Object.hasOwn(holder, key) ? (holder as Record<symbol, object>)[key] : undefined
}

function declaredOn(holder: object | undefined): Declaration[] | undefined {
  return own(holder, DECLARATIONS) as Declaration[] | undefined
}

/** Records a property's declaration on a class, or on the metadata object of standard decorators. */
export function declare(holder: object, declaration: Declaration): void {
  const declarations = declaredOn(holder) ?? []
  Object.defineProperty(holder, DECLARATIONS, { value: [...declarations, declaration], configurable: true })
}

/** The declarations of a class and its base classes. A subclass's declaration overrides an inherited one. */
function collect(target: Class, metadata: object | undefined): Declaration[] {
  const base = Object.getPrototypeOf(target) as Class | null
  const inherited = typeof base === 'function' ? collect(base, own(base, METADATA)) : []
  const declared = declaredOn(target) ?? declaredOn(metadata) ?? []
  const twice = declared.find(
    ({ property }, index) => declared.findIndex((other) => other.property === property) < index,
  )
  if (twice)
    throw invalid(
      `${target.name}.${twice.property}`,
      'has two decorators. A property is one tag, field or time.',
    )
  return [
    ...new Map(
      [...inherited, ...declared].map((declaration) => [declaration.property, declaration]),
    ).values(),
  ]
}

/** Makes a class a model, and checks it now. A subclass without `@Measurement` is checked when it is first used. */
export function register(
  target: Class,
  metadata: object | undefined,
  name: string,
  options: MeasurementOptions,
): void {
  const descriptions = new WeakMap([
    [target, buildDescription(name, collect(target, metadata), options, target)],
  ])
  Object.defineProperty(target, DESCRIBE, {
    configurable: true,
    value(this: Class): ModelDescription {
      return getOrCreate(descriptions, this, () =>
        buildDescription(name, collect(this, own(this, METADATA)), options, this),
      )
    },
  })
}
