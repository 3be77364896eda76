import type { FieldType } from '@influx-orm/core'
import type { Flat } from '@influx-orm/core/internal/query'
import { checkKeys, describe, invalid, isRecord } from '@influx-orm/core/internal/util'
import { buildDescription } from './build.js'
import { DESCRIBE, type MeasurementDefinition } from './model.js'
import type { Converter, Declaration, MeasurementOptions, TagType, TagValues, TimeType } from './options.js'

/** One property of `defineMeasurement`. */
export interface PropertyDefinition<Value, Optional extends boolean> {
  readonly role: Declaration['role']
  /** Carries the property's type, and has no value. */
  readonly '~type'?: { value: Value; optional: Optional }
}

/** What `tag()` and `field()` both take. */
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

/** A tag. It is required unless it is `optional`, and a string unless it has a `type` or an `enum`. */
export function tag<
  const Options extends DefinitionOptions<Primitives[TagType]> & { type?: TagType; enum?: TagValues } = {
    name?: string
  },
>(options?: Options): Defined<Options, TagValue<Options>> {
  return column('tag', options)
}

/** A field. It is required unless it is `optional`. */
export function field<
  Type extends FieldType,
  const Options extends DefinitionOptions<Primitives[Type]> = { name?: string },
>(type: Type, options?: Options): Defined<Options, Primitives[Type]> {
  if (typeof type !== 'string')
    throw invalid('field()', `takes a type first, such as 'float', got ${describe(type)}.`)
  return column('field', options, { type })
}

/** The time. An entity that is saved without one is stamped, unless it is `required`. */
export function timestamp<
  const Options extends { type?: TimeType; required?: boolean; optional?: boolean } = { type?: 'date' },
>(options?: Options): Defined<Options, Options extends { type: 'bigint' } ? bigint : Date> {
  const { optional, ...rest } = options ?? {}
  return { role: 'time', options: rest } as never
}

/** Holds the tags that the model does not declare. */
export function otherTags(): PropertyDefinition<Record<string, string>, true> {
  return { role: 'otherTags' }
}

/** Holds the fields that the model does not declare. */
export function otherFields(): PropertyDefinition<Record<string, number | string | boolean>, true> {
  return { role: 'otherFields' }
}

/**
 * Declares a model without decorators. Its entities are plain objects of the type `Entity<typeof Model>`.
 *
 * @example
 * const Climate = defineMeasurement('climate', { site: tag(), temp: field('float'), time: timestamp() })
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
