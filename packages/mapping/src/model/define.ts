import type { FieldType } from '@influx-orm/core'
import type { Flat } from '@influx-orm/core/internal/query'
import { checkKeys, describe, invalid, isRecord } from '@influx-orm/core/internal/util'
import { buildDescription } from './build.js'
import { DESCRIBE, type MeasurementDefinition } from './model.js'
import type { Converter, Declaration, MeasurementOptions, TagType, TagValues, TimeType } from './options.js'

/** One property of `defineMeasurement`. */
export interface PropertyDefinition<Value, Optional extends boolean> {
  readonly role: Declaration['role']
  /** Only carries the property's type. It has no value at run time. */
  readonly '~type'?: { value: Value; optional: Optional }
}

/** The options that `tag()` and `field()` share. */
export interface DefinitionOptions<Stored> {
  /** The stored name, where it differs from the property's. */
  name?: string
  /** Lets the value be missing. It is then read as `undefined`. */
  optional?: boolean
  /** Lets the value be missing. It is then read as `null`. */
  nullable?: boolean
  convert?: Converter<unknown, Stored>
}

interface Primitives {
  string: string
  number: number
  float: number
  integer: number
  bigint: bigint
  unsigned: bigint
  boolean: boolean
}

type Defined<Options, Plain> = PropertyDefinition<
  | (Options extends { convert: { from(stored: never): infer Value } } ? Value : Plain)
  | (Options extends { nullable: true } ? null : never),
  Options extends { optional: true } ? true : false
>

type TagValue<Options> = Options extends { enum: infer Values }
  ? Values extends readonly (infer Member)[]
    ? Member
    : Values[Extract<keyof Values, string>]
  : Options extends { type: infer Type extends TagType }
    ? Primitives[Type]
    : string

type Definitions = Readonly<Record<string, PropertyDefinition<unknown, boolean>>>
type TypeOf<Definition extends Definitions[string]> = NonNullable<Definition['~type']>

type EntityOf<D extends Definitions> = {
  -readonly [K in keyof D as TypeOf<D[K]>['optional'] extends true ? never : K]: TypeOf<D[K]>['value']
} & {
  -readonly [K in keyof D as TypeOf<D[K]>['optional'] extends true ? K : never]?: TypeOf<D[K]>['value']
}

const ROLES = ['tag', 'field', 'time', 'otherTags', 'otherFields']
const OPTIONS = ['name', 'optional', 'nullable', 'convert']

function column(
  role: 'tag' | 'field',
  given: Omit<DefinitionOptions<never>, 'convert'> = {},
  more: object = {},
): never {
  checkKeys(given, role === 'tag' ? [...OPTIONS, 'type', 'enum'] : OPTIONS, `the options of ${role}()`)
  const { optional, ...options } = given
  return { role, options: { ...options, ...more, required: !optional && !options.nullable } } as never
}

/**
 * Declares a tag. It is required unless it is `optional`, and a string unless it has a `type` or an `enum`.
 *
 * @example
 * ```ts
 * const HttpRequest = defineMeasurement('requests', {
 *   method: tag({ enum: ['GET', 'POST'] }),
 *   status: tag({ type: 'number', optional: true }),
 *   ms: field('float'),
 * })
 * ```
 */
export function tag<
  const Options extends DefinitionOptions<Primitives[TagType]> & { type?: TagType; enum?: TagValues } = {
    name?: string
  },
>(options?: Options): Defined<Options, TagValue<Options>> {
  return column('tag', options)
}

/**
 * Declares a field. It is required unless it is `optional`.
 *
 * @example
 * ```ts
 * const Disk = defineMeasurement('disk', {
 *   files: field('integer'),
 *   freeBytes: field('unsigned', { name: 'free_bytes', optional: true }),
 * })
 * ```
 */
export function field<
  Type extends FieldType,
  const Options extends DefinitionOptions<Primitives[Type]> = { name?: string },
>(type: Type, options?: Options): Defined<Options, Primitives[Type]> {
  if (typeof type !== 'string')
    throw invalid('field()', `takes a type first, such as 'float', got ${describe(type)}.`)
  return column('field', options, { type })
}

/**
 * Declares the time. An entity that is saved without one gets the current time, unless it is `required`.
 *
 * @example
 * ```ts
 * const Trade = defineMeasurement('trades', { price: field('float'), time: timestamp({ type: 'bigint' }) })
 * ```
 */
export function timestamp<
  const Options extends { type?: TimeType; required?: boolean; optional?: boolean } = { type?: 'date' },
>(options?: Options): Defined<Options, Options extends { type: 'bigint' } ? bigint : Date> {
  const { optional, ...rest } = options ?? {}
  return { role: 'time', options: rest } as never
}

/**
 * Declares a property that holds the tags that the model does not declare.
 *
 * @example
 * ```ts
 * const Cpu = defineMeasurement('cpu', { labels: otherTags(), load: field('float') })
 * ```
 */
export function otherTags(): PropertyDefinition<Record<string, string>, true> {
  return { role: 'otherTags' }
}

/**
 * Declares a property that holds the fields that the model does not declare.
 *
 * @example
 * ```ts
 * const Telemetry = defineMeasurement('telemetry', { device: tag(), values: otherFields() })
 * ```
 */
export function otherFields(): PropertyDefinition<Record<string, number | string | boolean>, true> {
  return { role: 'otherFields' }
}

/**
 * Declares a model without decorators. Its entities are plain objects of the type `Entity<typeof Model>`.
 *
 * @example
 * ```ts
 * const Climate = defineMeasurement('climate', { site: tag(), temp: field('float'), time: timestamp() })
 * type Climate = Entity<typeof Climate> // { site: string; temp: number; time: Date }
 *
 * await new Repository(client, Climate).save({ site: 'oslo', temp: 4.5 })
 * ```
 */
export function defineMeasurement<D extends Definitions>(
  name: string,
  properties: D,
  options: MeasurementOptions = {},
): MeasurementDefinition<Flat<EntityOf<D>>> {
  if (!isRecord(properties))
    throw invalid(name, `needs an object of properties, got ${describe(properties)}.`)
  const declarations = Object.entries<unknown>(properties).map(([property, definition]) => {
    if (isRecord(definition) && ROLES.includes(definition.role as string))
      return { ...definition, property } as Declaration
    throw invalid(
      `${name}.${property}`,
      `must be a call of tag(), field() or timestamp(), got ${describe(definition)}.`,
    )
  })
  const description = buildDescription(name, declarations, options)
  return Object.freeze(Object.defineProperty({ name }, DESCRIBE, { value: () => description }))
}
