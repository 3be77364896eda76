import { SchemaError } from '@influx-orm/core'
import {
  describe,
  isDate,
  setOwn,
  type ColumnShape,
  type Decoding,
  type Planner,
  type RowPlan,
  type TableShape,
} from '@influx-orm/core/internal'
import type { Column, ModelDescription, TimeColumn } from '../model/description.js'
import { assemblerOf, type Slot } from './assembler.js'
import { instancesOf, PLAIN, type Values } from './instances.js'
import { fieldDecoding, fieldReader, tagReader, type ReadValue } from './stored-values.js'

/** What is known about a read beyond its model. */
export interface Hydration {
  /** The properties to give, in plain objects. Left out: all, in instances. */
  readonly select?: readonly string[]
  /** The names of the tags that the model does not declare. An answer does not always tell them from fields. */
  readonly otherTags?: ReadonlySet<string>
  /** Whether a column may have its property's name, as in a pipeline that starts from the model. */
  readonly byProperty?: boolean
}

const FLUX_COLUMNS = new Set(['_start', '_stop', '_measurement', '_time'])

/** The columns of a table that hold data, with their positions: all but Flux's leading `result` and `table`. */
function dataColumns(table: TableShape): Map<string, ColumnShape & { index: number }> {
  const columns = table.columns.map((column, index) => [column.name, { index, ...column }] as const)
  return new Map(columns.slice(table.result === undefined ? 0 : 2))
}

/** A column by its stored name, or where that is allowed and clear by its property's. */
function columnIn<Shape>(
  columns: ReadonlyMap<string, Shape>,
  model: ModelDescription,
  { name, property }: Column,
  { byProperty }: Hydration,
): Shape | undefined {
  const isClear =
    model.otherTags === undefined && model.otherFields === undefined && !model.byName.has(property)
  return columns.get(name) ?? (byProperty && isClear ? columns.get(property) : undefined)
}

/** The position of a table's time, or -1. */
export function timeIndex(table: TableShape): number {
  const name = table.result === undefined ? 'time' : '_time'
  return table.columns.findIndex((column) => column.name === name)
}

/** The tags of the series that a row belongs to, where its table is one series or one group. */
export function groupTags(table: TableShape, cells: readonly unknown[]): [string, string][] {
  const grouped = table.columns.flatMap(({ name, isGroupKey }, index) =>
    isGroupKey && !FLUX_COLUMNS.has(name) && name !== '_field' ? [[name, cells[index]] as const] : [],
  )
  const entries = table.tags ? Object.entries(table.tags) : grouped
  return entries.filter((entry): entry is [string, string] => typeof entry[1] === 'string' && entry[1] !== '')
}

function timeReader(column: TimeColumn): ReadValue {
  return (cell) => {
    if (column.type === 'date' ? isDate(cell) : typeof cell === 'bigint') return cell
    throw new SchemaError(`${column.path} is the time, but the answer has ${describe(cell)} for it.`)
  }
}

/** Plans the rows of one table. */
class TablePlan {
  readonly decodings: Decoding[]
  readonly #columns: ReturnType<typeof dataColumns>

  constructor(
    private readonly model: ModelDescription,
    private readonly table: TableShape,
    private readonly hydration: Hydration,
  ) {
    this.decodings = table.columns.map(() => 'skip')
    this.#columns = dataColumns(table)
  }

  slot(property: string): Slot {
    const { time } = this.model
    const column = this.model.byProperty.get(property)
    if (column) return this.#source(column)
    const index = timeIndex(this.table)
    if (index >= 0) this.decodings[index] = time!.type === 'date' ? 'date' : 'nanoseconds'
    return { index, read: timeReader(time!), otherwise: undefined }
  }

  /** The reader of a catch-all property. */
  others(role: 'tag' | 'field'): (cells: readonly unknown[]) => Values {
    const { model, table, hydration } = this
    const isTag = (column: ColumnShape): boolean =>
      column.isGroupKey || hydration.otherTags?.has(column.name) === true
    const isOwn = (name: string): boolean =>
      model.byName.has(name) || (table.result === undefined ? name === 'time' : FLUX_COLUMNS.has(name))
    const columns = [...this.#columns.values()].filter(
      (column) => !isOwn(column.name) && isTag(column) === (role === 'tag'),
    )
    for (const { index } of columns) this.decodings[index] = 'float'
    const shared = Object.entries((role === 'tag' && table.tags) || {}).filter(
      ([name, value]) => !isOwn(name) && value !== '',
    )
    return (cells) => {
      const record: Values = Object.fromEntries(shared)
      for (const { name, index } of columns) if (cells[index] !== null) setOwn(record, name, cells[index])
      return record
    }
  }

  #source(column: Column): Slot {
    const found = columnIn(this.#columns, this.model, column, this.hydration)
    const read = column.role === 'tag' ? tagReader(column) : fieldReader(column, found?.type)
    if (found) this.decodings[found.index] = column.role === 'tag' ? 'natural' : fieldDecoding(column)
    const { tags = {} } = this.table
    const shared = column.role === 'tag' && Object.hasOwn(tags, column.name) ? tags[column.name] : undefined
    return {
      index: shared ? -1 : (found?.index ?? -1),
      read,
      otherwise: shared ? read(shared) : column.missing,
    }
  }
}

/** The planner that turns a query's cells into entities, with no row object in between. */
export function hydrator<T>(model: ModelDescription, hydration: Hydration): Planner<T> {
  const properties = hydration.select ?? model.properties
  const instances = hydration.select ? PLAIN : instancesOf(model)
  const isCatchAll = (property: string): boolean =>
    property === model.otherTags || property === model.otherFields

  const columns = properties.filter((property) => !isCatchAll(property))
  const assemble = assemblerOf(instances, columns)

  return (table): RowPlan<T> => {
    const plan = new TablePlan(model, table, hydration)
    const build = assemble(columns.map((property) => plan.slot(property)))
    const records = properties
      .filter(isCatchAll)
      .map((property) => ({ property, read: plan.others(property === model.otherTags ? 'tag' : 'field') }))
    const buildWithRecords = (cells: readonly unknown[]): Values => {
      const entity = build(cells)
      for (const { property, read } of records) entity[property] = read(cells)
      return entity
    }
    return {
      decodings: plan.decodings,
      build: (records.length === 0 ? build : buildWithRecords) as RowPlan<T>['build'],
    }
  }
}

/** As {@link hydrator}, for a query that a user wrote, whose columns may not be an entity's at all. */
export function checkedHydrator<T>(model: ModelDescription, hydration: Hydration): Planner<T> {
  const planner = hydrator<T>(model, hydration)
  return (table) => {
    const columns = dataColumns(table)
    if (table.result !== undefined && columns.has('_field') && columns.has('_value')) {
      throw new SchemaError(
        `These rows hold one field each, so they are not ${model.label} entities. End the query with pivot(rowKey: ["_time"], columnKey: ["_field"], valueColumn: "_value").`,
      )
    }
    // SQL leaves out a row's nulls, so there a column can still be to come.
    const isComplete = table.result !== undefined || table.measurement !== undefined
    if (
      isComplete &&
      model.otherFields === undefined &&
      !model.fields.some((field) => columnIn(columns, model, field, hydration))
    ) {
      throw new SchemaError(
        `The columns ${[...columns.keys()].join(', ')} hold no field of ${model.label}. Name them as it stores them: ${model.fields.map(({ name }) => name).join(', ')}.`,
      )
    }
    return planner(table)
  }
}
