import { ValidationError } from '@influx-orm/core'
import {
  describe,
  escapeName,
  invalid,
  isBlank,
  LineBuffer,
  Prepared,
  SPACE,
  writeTag,
  writeTime,
  type Encode,
  type LineOptions,
} from '@influx-orm/core/internal'
import { generate, member } from '../generate.js'
import type { FieldColumn, ModelDescription, TagColumn } from '../model/description.js'
import { checkTime, missingValue } from '../model/values.js'
import {
  otherEntries,
  writeColumnField,
  writeColumnTag,
  writeOtherFields,
  writeOtherTags,
} from './columns.js'
import { strayPropertyCheck } from './stray-properties.js'

type Values = Record<string, unknown>

/** A tag's place in the line. `fallback` is the whole default tag, for an entity without a value. */
interface TagSlot {
  readonly name: string
  readonly column: TagColumn | undefined
  readonly prefix: Prepared
  readonly fallback: Prepared | undefined
}

interface FieldSlot {
  readonly column: FieldColumn
  readonly prefix: Prepared
}

function defaultTag(name: string, value: string): Prepared {
  const out = new LineBuffer()
  writeTag(out, name, value, 'defaultTags.')
  return new Prepared(out.bytes.toString('utf8', 0, out.length))
}

/** Returns a function that reads these properties into a list. */
function reader(properties: readonly (string | undefined)[]): (entity: Values) => unknown[] {
  const items = properties.map((property) => (property === undefined ? 'undefined' : member(property)))
  const generated = generate(['entity'], `return [${items.join(', ')}]`) as
    ReturnType<typeof reader> | undefined
  return (
    generated ??
    ((entity) => properties.map((property) => (property === undefined ? undefined : entity[property])))
  )
}

/** Sorted, which spares the server a sort for each line. */
function tagSlots(model: ModelDescription, defaults: ReadonlyMap<string, string>): TagSlot[] {
  return [...new Set([...model.tags.map((tag) => tag.name), ...defaults.keys()])].sort().map((name) => {
    const column = model.byName.get(name)
    if (column?.role === 'field')
      throw invalid(`defaultTags.${name}`, `has the name of the field ${column.path}.`)
    const fallback = defaults.get(name)
    const prefix = new Prepared(`,${escapeName('tag', name)}=`)
    return {
      name,
      column,
      prefix,
      fallback: fallback === undefined ? undefined : defaultTag(name, fallback),
    }
  })
}

/** Writes a model's entities as lines. All that is the same for each entity is prepared once. */
class EntityEncoder {
  readonly #measurement: Prepared
  readonly #tags: readonly TagSlot[]
  readonly #fields: readonly FieldSlot[]
  /** Reads the values of the tags, then of the fields, then the time. */
  readonly #read: (entity: Values) => unknown[]
  readonly #checkStrays: (entity: Values) => void

  constructor(
    private readonly model: ModelDescription,
    measurement: string,
    private readonly options: LineOptions,
  ) {
    const defaults = Object.entries(options.defaultTags ?? {}).filter(([, value]) => value !== '')
    this.#measurement = new Prepared(escapeName('measurement', measurement))
    this.#tags = tagSlots(model, new Map(defaults))
    this.#fields = model.fields.map((column) => ({
      column,
      prefix: new Prepared(`,${escapeName('field', column.name)}=`),
    }))
    this.#read = reader([
      ...[...this.#tags, ...this.#fields].map(({ column }) => column?.property),
      model.time?.property,
    ])
    this.#checkStrays = strayPropertyCheck(model)
  }

  encode(item: unknown, out: LineBuffer): void {
    const { model } = this
    if (typeof item !== 'object' || item === null || Array.isArray(item)) {
      throw new ValidationError(`Expected a ${model.label} to save, got ${describe(item)}.`)
    }
    const entity = item as Values
    this.#checkStrays(entity)
    const otherTags =
      model.otherTags === undefined ? undefined : new Map(otherEntries(model, 'tag', entity[model.otherTags]))

    const values = this.#read(entity)
    out.copy(this.#measurement)
    this.#writeTags(values, out, otherTags)
    const fieldsStart = out.length
    this.#writeFields(values, out)
    if (model.otherFields !== undefined) this.#writeOtherFields(entity[model.otherFields], out, otherTags)
    if (out.length === fieldsStart)
      throw invalid(model.label, 'has no value in any field, and a point needs one.')
    // Each field was written with a comma before it. The first needs a space.
    out.bytes[fieldsStart] = SPACE

    const time = values[values.length - 1]
    if (model.time && !(time instanceof Date)) checkTime(model.time, time)
    writeTime(out, time, this.options.precision, model.time?.path ?? 'time')
  }

  #writeTags(
    values: readonly unknown[],
    out: LineBuffer,
    others: ReadonlyMap<string, unknown> | undefined,
  ): void {
    const slots = this.#tags
    for (let position = 0; position < slots.length; position++) {
      const { name, column, prefix, fallback } = slots[position]!
      const value = values[position]
      if (column && !isBlank(value)) {
        out.copy(prefix)
        writeColumnTag(out, column, value)
      } else if (fallback) {
        if (!others?.has(name)) out.copy(fallback)
      } else if (column?.required) {
        throw missingValue(column)
      }
    }
    if (others) writeOtherTags(out, this.model, others)
  }

  #writeFields(values: readonly unknown[], out: LineBuffer): void {
    const slots = this.#fields
    for (let position = 0; position < slots.length; position++) {
      const { column, prefix } = slots[position]!
      const value = values[this.#tags.length + position]
      if (value !== undefined && value !== null) {
        out.copy(prefix)
        writeColumnField(out, column, value)
      } else if (column.required) {
        throw missingValue(column)
      }
    }
  }

  #writeOtherFields(
    record: unknown,
    out: LineBuffer,
    otherTags: ReadonlyMap<string, unknown> | undefined,
  ): void {
    const { model } = this
    const fields = otherEntries(model, 'field', record)
    const [clash] =
      fields.find(([name]) => otherTags?.has(name) || this.#tags.some((tag) => tag.name === name)) ?? []
    if (clash)
      throw invalid(
        `${model.label}.${model.otherFields!}.${clash}`,
        'has the name of a tag. Rename one of them.',
      )
    writeOtherFields(out, model, fields)
  }
}

/** Returns what a write calls to get its encoder. The last one is kept, as options seldom change. */
export function entityEncoder(
  model: ModelDescription,
  measurement: string,
): (options: LineOptions) => Encode {
  let last: { key: string; encode: Encode } | undefined
  return ({ precision, defaultTags }) => {
    const key = precision + (defaultTags ? JSON.stringify(defaultTags) : '')
    if (last?.key !== key) {
      const encoder = new EntityEncoder(model, measurement, { precision, defaultTags })
      last = { key, encode: (item, out) => encoder.encode(item, out) }
    }
    return last.encode
  }
}
