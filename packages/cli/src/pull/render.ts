import type { FieldType } from '@influx-orm/core'
import { VALUE_KINDS } from '@influx-orm/core/internal/line-protocol'
import { classNames, propertyNames, quote } from './names.js'

/** One tag or field of a model. */
export type Column = { name: string; role: 'tag' } | { name: string; role: 'field'; type: FieldType }

/** One measurement, as its model will have it. */
export interface Shape {
  readonly measurement: string
  readonly columns: readonly Column[]
}

export interface Style {
  readonly style: 'decorators' | 'define'
  readonly timeType: 'date' | 'bigint'
}

function object(entries: readonly string[]): string {
  return entries.length === 0 ? '' : `{ ${entries.join(', ')} }`
}

function members(
  { columns }: Shape,
  write: (column: Column, property: string, naming: string[]) => string,
): string[] {
  const properties = propertyNames(columns)
  return columns.map((column, index) => {
    const property = properties[index]!
    return `  ${write(column, property, property === column.name ? [] : [`name: ${quote(column.name)}`])}`
  })
}

/** Types are always stated, so that the class needs no metadata from the compiler. */
function decorated(shape: Shape, name: string, isExact: boolean): string[] {
  return [
    `@Measurement(${quote(shape.measurement)})`,
    `export class ${name} {`,
    ...members(shape, (column, property, naming) =>
      column.role === 'tag'
        ? `@Tag(${object(naming)}) ${property}?: string`
        : `@Field(${object([`type: '${column.type}'`, ...naming])}) ${property}?: ${VALUE_KINDS[column.type]}`,
    ),
    isExact ? "  @Timestamp({ type: 'bigint' }) time!: bigint" : '  @Timestamp() time!: Date',
    '}',
  ]
}

function defined(shape: Shape, name: string, isExact: boolean): string[] {
  return [
    `export const ${name} = defineMeasurement(${quote(shape.measurement)}, {`,
    ...members(shape, (column, property, naming) => {
      const options = object([...naming, 'optional: true'])
      return `${property}: ${column.role === 'tag' ? `tag(${options})` : `field('${column.type}', ${options})`},`
    }),
    isExact ? "  time: timestamp({ type: 'bigint' })," : '  time: timestamp(),',
    '})',
    `export type ${name} = Entity<typeof ${name}>`,
  ]
}

/** The source of a module that exports a model for each shape. */
export function render(shapes: readonly Shape[], { style, timeType }: Style): string {
  if (shapes.length === 0) return 'export {}\n'
  const hasTags = shapes.some(({ columns }) => columns.some(({ role }) => role === 'tag'))
  const imports = (
    style === 'define'
      ? ['defineMeasurement', 'field', 'tag', 'timestamp', 'type Entity']
      : ['Field', 'Measurement', 'Tag', 'Timestamp']
  ).filter((name) => hasTags || name.toLowerCase() !== 'tag')
  const names = classNames(shapes.map(({ measurement }) => measurement))
  const write = style === 'define' ? defined : decorated
  const models = shapes.map((shape, index) => write(shape, names[index]!, timeType === 'bigint').join('\n'))
  return `${[`import ${object(imports)} from '@influx-orm/mapping'`, ...models].join('\n\n')}\n`
}
