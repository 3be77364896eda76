import { excerpt } from '../util/checks.js'
import { ResponseError } from '../errors.js'
import type { ColumnShape, ColumnType } from '../result/plan.js'

const TYPES: Readonly<Record<string, ColumnType>> = {
  string: 'string',
  boolean: 'boolean',
  long: 'long',
  unsignedLong: 'unsignedLong',
  double: 'double',
  dateTime: 'dateTime',
  'dateTime:RFC3339': 'dateTime',
  'dateTime:RFC3339Nano': 'dateTime',
  duration: 'duration',
  base64Binary: 'base64Binary',
}

/** The annotations of one block, each without its first cell. */
export type Annotations = Partial<Record<'#datatype' | '#group' | '#default', readonly string[]>>

/** The columns of one block of annotated CSV. */
export interface Schema {
  readonly columns: readonly ColumnShape[]
  /** What an empty cell of each column stands for. */
  readonly defaults: readonly string[]
  /** Whether the block begins with Flux's own two columns, `result` and `table`. */
  readonly hasTables: boolean
  /** Whether the block is Flux's report of an error. A user's columns of these names come after `table`. */
  readonly isError: boolean
}

/** Joins a block's annotations and its header, both without their first cell. */
export function toSchema(annotations: Annotations, names: readonly string[]): Schema {
  for (const [name, cells] of Object.entries(annotations)) {
    if (cells.length !== names.length) {
      throw new ResponseError(`The ${name} annotation has ${cells.length} cells for ${names.length} columns.`)
    }
  }
  const hasTables = names[0] === 'result' && names[1] === 'table'
  const columns = names.map((name, index) => {
    const declared = annotations['#datatype']?.[index] ?? (hasTables && index === 1 ? 'long' : 'string')
    if (!Object.hasOwn(TYPES, declared)) {
      throw new ResponseError(`The column ${excerpt(name)} has the unknown type ${excerpt(declared)}.`)
    }
    return { name, type: TYPES[declared], isGroupKey: annotations['#group']?.[index] === 'true' }
  })
  return {
    columns,
    defaults: annotations['#default'] ?? names.map(() => ''),
    hasTables,
    isError: names.length === 2 && names[0] === 'error' && names[1] === 'reference',
  }
}
