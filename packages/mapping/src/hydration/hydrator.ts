import { SchemaError } from '@influx-orm/core'
import { toDate } from '@influx-orm/core/internal/time'
import { describe, isDate, setOwn } from '@influx-orm/core/internal/util'
import type { ModelDescription, TimeColumn } from '../model/description.js'
import { assemblerOf, type Slot } from './assembler.js'
import { instancesOf, PLAIN, type Values } from './instances.js'
import { columnReader, fieldDecoding, type ReadValue } from './stored-values.js'
import type { Cells, RowBuilder, Table } from './table.js'

function timeReader(column: TimeColumn): ReadValue {
  const isWanted = column.type === 'date'
  return (cell) => {
    if (isWanted && isDate(cell)) return cell
    if (typeof cell === 'bigint') return isWanted ? toDate(cell) : cell
    throw new SchemaError(`${column.path} is the time, but the response has ${describe(cell)} for it.`)
  }
}

function slotOf(model: ModelDescription, table: Table, property: string): Slot {
  const column = model.byProperty.get(property)
  if (!column) {
    const index = table.decodeTime(model.time!.type === 'date' ? 'date' : 'nanoseconds')
    return { index, read: timeReader(model.time!), otherwise: undefined }
  }
  const read = columnReader(column)
  const place =
    column.role === 'tag'
      ? table.decodeTag(column.name)
      : table.decodeField(column.name, fieldDecoding(column))
  return typeof place === 'number'
    ? { index: place, read, otherwise: column.missing }
    : { index: -1, read, otherwise: place === '' ? column.missing : read(place) }
}

/** The reader of a catch-all property. */
function othersReader(
  model: ModelDescription,
  table: Table,
  role: 'tag' | 'field',
): (cells: Cells) => Values {
  const names = [...(role === 'tag' ? table.layout.tags : table.layout.fields).keys()]
  const readers = names
    .filter((name) => !model.byName.has(name))
    .map((name) => {
      if (role === 'tag') return { name, read: table.tag(name), missing: '' }
      const position = table.decodeField(name, 'float')
      return { name, read: (cells: Cells) => cells[position], missing: null }
    })
  return (cells) => {
    const record: Values = {}
    for (const { name, read, missing } of readers) {
      const value = read(cells)
      if (value !== missing) setOwn(record, name, value)
    }
    return record
  }
}

/** Turns cells into entities, with no row object in between. With `select`, into plain objects of those properties. */
export function hydrator<T>(model: ModelDescription, select?: readonly string[]): RowBuilder<T> {
  const properties = select ?? model.properties
  const isCatchAll = (property: string): boolean =>
    property === model.otherTags || property === model.otherFields

  const columns = properties.filter((property) => !isCatchAll(property))
  const assemble = assemblerOf(select ? PLAIN : instancesOf(model), columns)

  return (table) => {
    const build = assemble(columns.map((property) => slotOf(model, table, property)))
    const records = properties.filter(isCatchAll).map((property) => ({
      property,
      read: othersReader(model, table, property === model.otherTags ? 'tag' : 'field'),
    }))
    const buildWithRecords = (cells: Cells): Values => {
      const entity = build(cells)
      for (const { property, read } of records) entity[property] = read(cells)
      return entity
    }
    return (records.length === 0 ? build : buildWithRecords) as (cells: Cells) => T
  }
}
