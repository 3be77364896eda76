import { escapeName, VALUE_KINDS } from '@influx-orm/core/internal/line-protocol'
import { checkKeys, describe, invalid, isRecord, oneOf } from '@influx-orm/core/internal/util'
import type { FieldColumn, TagColumn, TimeColumn } from './description.js'
import type { ColumnOptions, Declaration, TagType, TagValues } from './options.js'

type Declared<Role> = Extract<Declaration, { role: Role }>

const FIELD_TYPES = ['float', 'integer', 'bigint', 'unsigned', 'string', 'boolean'] as const
const TAG_TYPES = ['string', 'number', 'bigint', 'boolean'] as const
const SHARED_OPTIONS = ['name', 'type', 'required', 'nullable', 'convert']

/**
 * The type from `emitDecoratorMetadata`. It is `undefined` for a union or an interface, and without metadata.
 */
function emittedType(designType: unknown): string | undefined {
  if (typeof designType !== 'function' || designType.name === 'Object') return undefined
  const lowerCase = designType.name.toLowerCase()
  return TAG_TYPES.some((type) => type === lowerCase) ? lowerCase : designType.name
}

function checkFlags(path: string, options: { required?: unknown; nullable?: unknown }): void {
  oneOf(options.required ?? false, [true, false], `${path}: required`)
  oneOf(options.nullable ?? false, [true, false], `${path}: nullable`)
  if (options.required && options.nullable) throw invalid(path, 'cannot be both required and nullable.')
}

function shared(
  path: string,
  { role, property, options }: Declared<'tag' | 'field'>,
): Omit<FieldColumn, 'role' | 'type'> {
  const { name = property, convert } = options
  checkFlags(path, options)
  escapeName(role, name, `${path}: the `)
  const methods = convert as Partial<ColumnOptions['convert']> | null
  if (convert !== undefined && (typeof methods?.to !== 'function' || typeof methods.from !== 'function')) {
    throw invalid(path, 'has a converter without the two functions "to" and "from".')
  }
  return {
    property,
    name,
    path,
    convert,
    required: options.required ?? false,
    missing: options.nullable ? null : undefined,
  }
}

/** The primitive type of the property, checked against the one that its options state. */
function propertyType(
  path: string,
  declaration: Declared<'tag' | 'field'>,
  stated: TagType | undefined,
): TagType | undefined {
  const emitted = declaration.options.convert ? undefined : emittedType(declaration.designType)
  if (emitted === undefined) return stated
  if (!TAG_TYPES.some((type) => type === emitted)) {
    const fix =
      emitted === 'Date'
        ? 'Use @Timestamp() for the time, or'
        : 'Make it a string, number, bigint or boolean, or'
    throw invalid(
      path,
      `has the type ${emitted}, which a ${declaration.role} cannot hold. ${fix} give it a converter.`,
    )
  }
  if (stated !== undefined && stated !== emitted) {
    throw invalid(path, `is a ${emitted}, but its options are those of a ${stated}. Make them agree.`)
  }
  return emitted as TagType
}

function enumValues(path: string, values: TagValues): unknown[] {
  if (!Array.isArray(values) && !isRecord(values)) throw invalid(path, `has ${describe(values)} as its enum.`)
  // A numeric enum also maps each number back to its name.
  const isReverse = (key: string, value: unknown): boolean =>
    !Array.isArray(values) &&
    typeof value === 'string' &&
    (values as Record<string, unknown>)[value] === Number(key)
  const members = Object.entries(values).flatMap(([key, value]: [string, unknown]) =>
    isReverse(key, value) ? [] : [value],
  )
  const isUniform = (type: string): boolean =>
    members.every((member) => typeof member === type && member !== '')
  if (members.length > 0 && (isUniform('string') || isUniform('number'))) return members
  throw invalid(path, 'needs an enum of only numbers, or of only strings that are not empty.')
}

export function toTagColumn(path: string, declaration: Declared<'tag'>): TagColumn {
  const { options } = declaration
  checkKeys(options, [...SHARED_OPTIONS, 'enum'], `the options of ${path}`)
  const values = options.enum === undefined ? undefined : enumValues(path, options.enum)
  const ofValues = values && (typeof values[0] as TagType)
  const stated =
    options.type === undefined
      ? ofValues
      : oneOf(options.type, ofValues ? [ofValues] : TAG_TYPES, `${path}: type`)
  return {
    ...shared(path, declaration),
    role: 'tag',
    type: propertyType(path, declaration, stated) ?? 'string',
    values,
  }
}

export function toFieldColumn(path: string, declaration: Declared<'field'>): FieldColumn {
  const { options } = declaration
  checkKeys(options, SHARED_OPTIONS, `the options of ${path}`)
  const stated = options.type === undefined ? undefined : oneOf(options.type, FIELD_TYPES, `${path}: type`)
  const kind = propertyType(path, declaration, stated && VALUE_KINDS[stated])
  return { ...shared(path, declaration), role: 'field', type: stated ?? (kind === 'number' ? 'float' : kind) }
}

export function toTimeColumn(path: string, { property, options, designType }: Declared<'time'>): TimeColumn {
  checkKeys(options, ['type', 'required'], `the options of ${path}`)
  checkFlags(path, options)
  const emitted = emittedType(designType)?.toLowerCase()
  const type = oneOf(
    options.type ?? (emitted === 'bigint' ? emitted : 'date'),
    ['date', 'bigint'],
    `${path}: type`,
  )
  if (emitted !== undefined && emitted !== type) {
    throw invalid(
      path,
      `is a ${emitted}, but a timestamp is a Date, or with type: 'bigint' a bigint of nanoseconds.`,
    )
  }
  return { property, path, type, required: options.required ?? false }
}
