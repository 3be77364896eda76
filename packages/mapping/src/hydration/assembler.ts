import { getOrCreate } from '@influx-orm/core/internal/util'
import { generate, member } from '../generate.js'
import type { Instances, Values } from './instances.js'
import type { ReadValue } from './stored-values.js'

/** Where one property comes from: a cell, or with an index of -1 a value that the whole table shares. */
export interface Slot {
  readonly index: number
  readonly read: ReadValue
  /** The value where there is no cell, or an empty one. */
  readonly otherwise: unknown
}

/** Given a slot for each property, returns the function that builds an entity from a row's cells. */
export type Assembler = (slots: readonly Slot[]) => (cells: readonly unknown[]) => Values

const MAX_CACHED = 100
const cache = new WeakMap<Instances, Map<string, Assembler>>()

function interpreted(instances: Instances, properties: readonly string[]): Assembler {
  const isPreset = properties.map((property) => instances.preset.has(property))
  return (slots) => (cells) => {
    const entity = instances.create()
    for (let position = 0; position < slots.length; position++) {
      const { index, read, otherwise } = slots[position]!
      const cell = index < 0 ? null : cells[index]
      const value = cell === null ? otherwise : read(cell)
      if (value !== undefined || isPreset[position]) entity[properties[position]!] = value
    }
    return entity
  }
}

/** The same as {@link interpreted}, with the loop unrolled in generated code. */
function generated(instances: Instances, properties: readonly string[]): Assembler | undefined {
  const steps = properties.map(
    (property, n) => `
      cell = index${n} < 0 ? null : cells[index${n}]
      value = cell === null ? otherwise${n} : read${n}(cell)
      if (value !== undefined || ${instances.preset.has(property)}) ${member(property)} = value`,
  )
  const bind = generate(
    ['Class', 'create', 'slots'],
    `${properties.map((_, n) => `const { index: index${n}, read: read${n}, otherwise: otherwise${n} } = slots[${n}]`).join('\n')}
    return (cells) => {
      const entity = ${instances.Class ? 'new Class()' : 'create()'}
      let cell, value${steps.join('')}
      return entity
    }`,
  ) as ((...args: unknown[]) => ReturnType<Assembler>) | undefined
  return bind && ((slots) => bind(instances.Class, instances.create, slots))
}

/** The assembler of these properties. It is kept, so that V8 has already optimised it for the next query. */
export function assemblerOf(instances: Instances, properties: readonly string[]): Assembler {
  const known = getOrCreate(cache, instances, () => new Map())
  if (known.size === MAX_CACHED) known.clear()
  return getOrCreate(
    known,
    JSON.stringify(properties),
    () => generated(instances, properties) ?? interpreted(instances, properties),
  )
}
