import {
  DATE_SHORTCUT,
  escapeName,
  FIELD_SHORTCUTS,
  isBlank,
  LineBuffer,
  nameBytes,
  Prepared,
  TAG_SHORTCUT,
  writeTag,
  writeTime,
  type LineOptions,
} from '@influx-orm/core/internal/line-protocol'
import { invalid } from '@influx-orm/core/internal/util'
import type { FieldColumn, ModelDescription, TagColumn } from '../model/description.js'
import { checkTime, missingValue } from '../model/values.js'
import {
  otherEntries,
  writeColumnField,
  writeColumnTag,
  writeOtherFields,
  writeOtherTags,
} from './columns.js'
import type { Step, WriteValue } from './sequence.js'

type DefaultTags = ReadonlyMap<string, string>

/** Whether an entity's catch-all has a tag of this name. */
function hasOtherTag(
  { otherTags }: ModelDescription,
  entity: Record<string, unknown>,
  name: string,
): boolean {
  const record = otherTags === undefined ? undefined : (entity[otherTags] as Record<string, unknown> | null)
  return record ? Object.hasOwn(record, name) && !isBlank(record[name]) : false
}

/** Writes a default tag, unless the catch-all has its own. */
function defaultTag(model: ModelDescription, name: string, value: string): WriteValue {
  const scratch = new LineBuffer()
  writeTag(scratch, name, value, 'defaultTags.')
  const tag = new Prepared(scratch.bytes.toString('utf8', 0, scratch.length))
  return (_value, out, entity) => {
    if (!hasOtherTag(model, entity, name)) out.copy(tag)
  }
}

function declaredTag(column: TagColumn, writeDefault: WriteValue | undefined): Step {
  const prefix = nameBytes('tag', column.name)
  const isAnyText = column.type === 'string' && !column.values && !column.convert
  return {
    property: column.property,
    shortcut: isAnyText ? { prefix, ...TAG_SHORTCUT } : undefined,
    write(value, out, entity) {
      if (!isBlank(value)) {
        out.copy(prefix)
        writeColumnTag(out, column, value)
      } else if (writeDefault) {
        writeDefault(value, out, entity)
      } else if (column.required) {
        throw missingValue(column)
      }
    },
  }
}

function otherTags(model: ModelDescription): WriteValue {
  return (record, out) => writeOtherTags(out, model, otherEntries(model, 'tag', record))
}

function declaredField(column: FieldColumn): Step {
  const prefix = new Prepared(`,${escapeName('field', column.name)}=`)
  const shortcut = column.convert ? undefined : FIELD_SHORTCUTS[column.type ?? 'undeclared']
  return {
    property: column.property,
    shortcut: shortcut && { prefix, ...shortcut },
    write(value, out) {
      if (value !== undefined && value !== null) {
        out.copy(prefix)
        writeColumnField(out, column, value)
      } else if (column.required) {
        throw missingValue(column)
      }
    },
  }
}

function otherFields(model: ModelDescription, defaults: DefaultTags): WriteValue {
  return (record, out, entity) => {
    const fields = otherEntries(model, 'field', record)
    const [clash] = fields.find(([name]) => defaults.has(name) || hasOtherTag(model, entity, name)) ?? []
    if (clash)
      throw invalid(
        `${model.label}.${model.otherFields!}.${clash}`,
        'has the name of a tag. Rename one of them.',
      )
    writeOtherFields(out, model, fields)
  }
}

/** The steps that write a model's tags. They are sorted, which saves the server a sort for each line. */
export function tagSteps(model: ModelDescription, defaults: DefaultTags): Step[] {
  const names = new Set([...model.tags.map((tag) => tag.name), ...defaults.keys()])
  const steps = [...names].sort().map((name): Step => {
    const column = model.byName.get(name)
    if (column?.role === 'field')
      throw invalid(`defaultTags.${name}`, `has the name of the field ${column.path}.`)
    const value = defaults.get(name)
    const writeDefault = value === undefined ? undefined : defaultTag(model, name, value)
    return column ? declaredTag(column, writeDefault) : { property: undefined, write: writeDefault! }
  })
  if (model.otherTags !== undefined) steps.push({ property: model.otherTags, write: otherTags(model) })
  return steps
}

/** The steps that write a model's fields, each with a comma before it. */
export function fieldSteps(model: ModelDescription, defaults: DefaultTags): Step[] {
  const steps = model.fields.map(declaredField)
  if (model.otherFields !== undefined)
    steps.push({ property: model.otherFields, write: otherFields(model, defaults) })
  return steps
}

/** The step that ends a line with its time. */
export function timeStep({ time: column }: ModelDescription, precision: LineOptions['precision']): Step {
  const path = column?.path ?? 'time'
  return {
    property: column?.property,
    // Seconds are the one precision that cuts a Date.
    shortcut: precision === 's' ? undefined : { prefix: new Prepared(' '), ...DATE_SHORTCUT },
    write(time, out) {
      if (column) checkTime(column, time)
      writeTime(out, time, precision, path)
    },
  }
}
