import { ValidationError } from '@influx-orm/core'
import {
  describe,
  escapeName,
  invalid,
  isBlank,
  LineBuffer,
  SPACE,
  writeTag,
  writeTime,
} from '@influx-orm/core/internal'
import type { Encode, LineOptions } from '@influx-orm/core/internal'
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
  readonly prefix: Buffer
  readonly fallback: Buffer | undefined
}

interface FieldSlot {
  readonly column: FieldColumn
  readonly prefix: Buffer
}

function defaultTagBytes(name: string, value: string): Buffer {
  const out = new LineBuffer()
  writeTag(out, name, value, 'defaultTags.')
  return out.bytes.subarray(0, out.length)
}

/** Sorted, which spares the server a sort for each line. */
function tagSlots(model: ModelDescription, defaults: ReadonlyMap<string, string>): TagSlot[] {
  return [...new Set([...model.tags.map((tag) => tag.name), ...defaults.keys()])].sort().map((name) => {
    const column = model.byName.get(name)
    if (column?.role === 'field')
      throw invalid(`defaultTags.${name}`, `has the name of the field ${column.path}.`)
    const fallback = defaults.get(name)
    const prefix = Buffer.from(`,${escapeName('tag', name)}=`)
    return {
      name,
      column,
      prefix,
      fallback: fallback === undefined ? undefined : defaultTagBytes(name, fallback),
    }
  })
}

/** Writes a model's entities as lines. All that is the same for each entity is prepared once. */
class EntityEncoder {
  readonly #measurement: Buffer
  readonly #tags: readonly TagSlot[]
  readonly #fields: readonly FieldSlot[]
  readonly #checkStrays: (entity: Values) => void

  constructor(
    private readonly model: ModelDescription,
    measurement: string,
    private readonly options: LineOptions,
  ) {
    const defaults = Object.entries(options.defaultTags ?? {}).filter(([, value]) => value !== '')
    this.#measurement = Buffer.from(escapeName('measurement', measurement))
    this.#tags = tagSlots(model, new Map(defaults))
    this.#fields = model.fields.map((column) => ({
      column,
      prefix: Buffer.from(`,${escapeName('field', column.name)}=`),
    }))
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

    out.copy(this.#measurement)
    this.#writeTags(entity, out, otherTags)
    const fieldsStart = out.length
    this.#writeFields(entity, out)
    if (model.otherFields !== undefined) this.#writeOtherFields(entity[model.otherFields], out, otherTags)
    if (out.length === fieldsStart)
      throw invalid(model.label, 'has no value in any field, and a point needs one.')
    // Each field was written with a comma before it. The first needs a space.
    out.bytes[fieldsStart] = SPACE

    const time = model.time && entity[model.time.property]
    if (model.time && !(time instanceof Date)) checkTime(model.time, time)
    writeTime(out, time, this.options.precision, model.time?.path ?? 'time')
  }

  #writeTags(entity: Values, out: LineBuffer, others: ReadonlyMap<string, unknown> | undefined): void {
    for (const { name, column, prefix, fallback } of this.#tags) {
      const value = column && entity[column.property]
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

  #writeFields(entity: Values, out: LineBuffer): void {
    for (const { column, prefix } of this.#fields) {
      const value = entity[column.property]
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
