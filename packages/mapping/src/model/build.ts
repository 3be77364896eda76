import { escapeName } from '@influx-orm/core/internal/line-protocol'
import { checkKeys, describe, invalid, nonEmptyText } from '@influx-orm/core/internal/util'
import { toFieldColumn, toTagColumn, toTimeColumn } from './columns.js'
import type { Column, ModelDescription } from './description.js'
import type { Declaration, MeasurementOptions } from './options.js'

const RESERVED_PROPERTIES: Readonly<Record<string, string>> = {
  and: 'where uses it',
  or: 'where uses it',
}

function single<Role extends Declaration['role']>(
  label: string,
  declarations: readonly Declaration[],
  role: Role,
): (Declaration & { role: Role }) | undefined {
  const [first, second] = declarations.filter((declaration) => declaration.role === role)
  if (first && second) {
    const what = role === 'time' ? 'timestamp' : 'catch-all of its kind'
    throw invalid(`${label}.${second.property}`, `is a second ${what}, beside ${first.property}. Keep one.`)
  }
  return first as (Declaration & { role: Role }) | undefined
}

function indexByName(columns: readonly Column[]): Map<string, Column> {
  const byName = new Map<string, Column>()
  for (const column of columns) {
    const other = byName.get(column.name)
    if (other)
      throw invalid(column.path, `is stored as "${column.name}", as ${other.path} is. Give one another name.`)
    byName.set(column.name, column)
  }
  return byName
}

function checkOptions(label: string, options: MeasurementOptions): void {
  checkKeys(options, ['bucket', 'ignore'], `the options of ${label}`)
  if (options.bucket !== undefined) nonEmptyText(options.bucket, `${label}: bucket`)
  if (!Array.isArray(options.ignore ?? [])) {
    throw invalid(`${label}: ignore`, `must be a list of properties, got ${describe(options.ignore)}.`)
  }
}

/** Checks a model's declarations against each other. An error names the class and the property. */
export function buildDescription(
  measurement: string,
  declarations: readonly Declaration[],
  options: MeasurementOptions,
  target?: ModelDescription['target'],
): ModelDescription {
  const label = target?.name || measurement
  escapeName('measurement', measurement, target ? `${label}: the ` : 'The ')
  checkOptions(label, options)

  const columns: Column[] = []
  for (const declaration of declarations) {
    const { property } = declaration
    const path = `${label}.${property}`
    const reason = property in Object.prototype ? 'every object has it' : RESERVED_PROPERTIES[property]
    if (reason)
      throw invalid(path, `cannot be a property, since ${reason}. Rename it, and set name: '${property}'.`)
    if (declaration.role === 'tag') columns.push(toTagColumn(path, declaration))
    if (declaration.role === 'field') columns.push(toFieldColumn(path, declaration))
  }
  const time = single(label, declarations, 'time')
  const fields = columns.filter((column) => column.role === 'field')
  const otherFields = single(label, declarations, 'otherFields')?.property
  if (fields.length === 0 && otherFields === undefined) {
    throw invalid(
      label,
      `has no field, and InfluxDB stores no point without one. Add ${target ? '@Field()' : 'field()'}.`,
    )
  }
  return {
    label,
    measurement,
    bucket: options.bucket,
    target,
    tags: columns.filter((column) => column.role === 'tag'),
    fields,
    time: time && toTimeColumn(`${label}.${time.property}`, time),
    otherTags: single(label, declarations, 'otherTags')?.property,
    otherFields,
    byProperty: new Map(columns.map((column) => [column.property, column])),
    byName: indexByName(columns),
    properties: declarations.map((declaration) => declaration.property),
    ignored: options.ignore ?? [],
  }
}
