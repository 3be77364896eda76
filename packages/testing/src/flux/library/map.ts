// Steps that compute columns from each row.

import { compareStrings } from '../../go/strings.js'
import { during } from '../../api-error.js'
import { internal, invalid, unsupported } from '../errors.js'
import type { Closure } from '../language/compile.js'
import { asRecord, isVectorizable, type Prepared, RowFunction } from './row-function.js'
import { Fields, type FluxRecord, isNull, typeName, type Value } from '../language/values.js'
import { pipe, type Step } from '../plan/step.js'
import * as ast from '../syntax/ast.js'
import { regroup } from '../tables/group-key.js'
import { eachTable } from '../tables/merge.js'
import { rowComparer } from '../tables/sort.js'
import {
  buffersOf,
  rowRange,
  type Cell,
  cellAt,
  cellsOf,
  type Column,
  type ColumnType,
  dataColumn,
  findColumn,
  keyOf,
  type Table,
  varies,
} from '../tables/table.js'
import { isColumnType, Row, toCell, toValue } from '../tables/values.js'
import { convert, convertColumnwise } from './conversions.js'
import { truncate } from './date.js'
import { type Call, type Definition, type Definitions, newRows, streaming } from './define.js'

/** Returns the table of the computed columns. The group key keeps those of its columns that are still there. */
type Mapper = (table: Table) => Table

/**
 * When rows of one buffer get different keys, the server sorts them by key but reads each key from the row that
 * was at that position before the sort. The rows then disagree with their table's key.
 */
function checkNewKeys(table: Table): void {
  const columns = table.columns.filter(({ inKey, cells }) => inKey && varies(cells)).map(({ name }) => name)
  if (columns.length === 0) return
  const compare = rowComparer(table, { columns, descending: false })
  for (const [start, stop] of buffersOf(table)) {
    const rows = rowRange(start, stop).sort(compare)
    const startsKey = (index: number): boolean => index === 0 || compare(rows[index - 1]!, rows[index]!) !== 0
    if (rows.some((row, index) => startsKey(index) && compare(row, start + index) !== 0)) {
      throw unsupported('map() that gives the rows of a table different group keys, which InfluxDB mixes up')
    }
  }
}

function mapping(call: Call, mapper: Mapper): Step {
  return pipe(call.site, call.input, function* (tables) {
    for (const table of tables) {
      if (table.length === 0) continue
      const key = keyOf(table).map(({ name }) => name)
      const mapped = mapper(table)
      const columns = mapped.columns.map(({ name, type, cells }) => ({
        name,
        type,
        cells,
        inKey: key.includes(name),
      }))
      checkNewKeys({ ...mapped, columns })
      yield* regroup({ ...mapped, columns }, ({ inKey }) => inKey)
    }
  })
}

function cellFor(type: ColumnType, value: Value): Cell {
  const cell = toCell(type, value)
  if (cell === undefined) throw internal(`incompatible builder for type ${typeName(value)}`)
  return cell
}

/** The columns of `r` that a record `{r with …}` leaves as they are. */
function untouched(table: Table, record: FluxRecord): Column[] {
  if (record instanceof Row) return [...table.columns]
  if (!(record instanceof Fields && record.base instanceof Row)) return []
  return table.columns.filter(({ name }) => !record.own.includes(name))
}

/** A column has the type that was inferred for it, or else that of its first value. Without either it is left out. */
function typeOfColumn(table: Table, prepared: Prepared, name: string, value: Value): ColumnType | undefined {
  const type =
    prepared.typeOf(name) ?? (value === null ? findColumn(table, name)?.type : undefined) ?? typeName(value)
  if (type === 'invalid') return undefined
  if (isColumnType(type)) return type
  throw invalid(`map object property "${name}" is ${type} type which is not supported in a flux table`)
}

/**
 * `isUniform` means that all rows produce records of the same shape, so columns that the first row keeps can be
 * reused whole.
 */
function mapRows(table: Table, rows: RowFunction, isUniform: boolean): Table {
  const leading = rows.prepare(table)
  const first = asRecord(leading.at(0))
  const kept = new Map((isUniform ? untouched(table, first) : []).map((column) => [column.name, column]))
  const computed: { name: string; type: ColumnType; cells: Cell[] }[] = []
  const columns = first.names().flatMap((name) => {
    if (kept.has(name)) return [kept.get(name)!]
    const type = typeOfColumn(table, leading, name, first.get(name))
    if (!type) return []
    const cells: Cell[] = []
    computed.push({ name, type, cells })
    return [dataColumn(name, type, cells)]
  })
  for (const [start, stop] of computed.length > 0 ? buffersOf(table) : []) {
    const prepared = start === 0 ? leading : rows.prepare(table)
    for (let row = start; row < stop; row++) {
      const record = row === 0 ? first : asRecord(prepared.at(row))
      for (const { name, type, cells } of computed) cells.push(cellFor(type, record.get(name)))
    }
  }
  return { columns, length: columns.length === 0 ? 0 : table.length, breaks: table.breaks }
}

/** Applies the differences of the server's vectorized `map`. */
function asVectors(input: Table, output: Table, body: ast.RecordLiteral): Table {
  const reads = new Map(body.properties.map((property) => [ast.nameOf(property.key), ast.valueOf(property)]))
  const hasRows = (name: string): boolean => {
    const expression = reads.get(name)
    return !expression || ast.columnsRead(expression, 'r').some((read) => findColumn(input, read))
  }
  const isVoid = ({ name, cells }: Column): boolean => {
    const expression = reads.get(name)
    if (!expression || ast.withoutParentheses(expression).type !== 'ConditionalExpression') return false
    return (
      varies(cells) &&
      cells.every((cell) => cell === null) &&
      ast.columnsRead(expression, 'r').some((read) => !findColumn(input, read))
    )
  }
  if (output.columns.some(isVoid)) throw unsupported('a conditional in map() that yields a missing column')
  if (output.columns.some(({ name }) => hasRows(name))) return output
  // With nothing but constants, no column says how many rows there are.
  if (output.columns.some(({ name }) => findColumn(input, name)?.inKey)) {
    throw unsupported('map() to constants alone, one of them in the group key, which fails on InfluxDB')
  }
  return { columns: output.columns.map((column) => ({ ...column, cells: [] })), length: 0 }
}

function sorted(table: Table): Table {
  return { ...table, columns: table.columns.toSorted((left, right) => compareStrings(left.name, right.name)) }
}

function mapper(closure: Closure): Mapper {
  const body = ast.soleExpression(closure.node)
  const vectorized = isVectorizable(closure)
  const rows = new RowFunction(closure, 'map', vectorized)
  const isUniform = body?.type === 'ObjectExpression' || body?.type === 'Identifier'
  return (table) => {
    const mapped = mapRows(table, rows, isUniform)
    return vectorized ? asVectors(table, mapped, body as ast.RecordLiteral) : sorted(mapped)
  }
}

/** A `map` that recomputes one column from its own values. */
function rewriting(call: Call, name: string, type: ColumnType, compute: (value: Value) => Value): Step {
  return mapping(call, (table) => {
    const column = findColumn(table, name)
    const values = column
      ? cellsOf(column, table.length).map((cell) => toValue(column.type, cell))
      : [undefined]
    const cells = during(
      'failed to evaluate map function',
      () => values.map((value) => cellFor(type, compute(value))),
      'invalid',
    )
    const others = table.columns.filter((other) => other !== column)
    return sorted({ ...table, columns: [...others, dataColumn(name, type, column ? cells : null)] })
  })
}

function conversion(type: ColumnType): Definition {
  return streaming(
    `(<-tables: stream[{A with _value: B}]) => stream[{A with _value: ${type}, _value: B}]`,
    (call) =>
      rewriting(call, '_value', type, (value) =>
        type === 'float' ? convertColumnwise(value) : convert(type, value),
      ),
  )
}

function reduceRows(table: Table, rows: RowFunction, identity: FluxRecord): Table {
  const prepared = rows.prepare(table, {
    name: 'accumulator',
    typeOf: (field) => typeName(identity.get(field)),
  })
  let accumulator = identity
  for (let row = 0; row < table.length; row++) accumulator = asRecord(prepared.at(row, accumulator))
  const columns = keyOf(table)
  for (const name of accumulator.names().toSorted(compareStrings)) {
    const value = accumulator.get(name)
    const type = typeName(value)
    const index = columns.findIndex((column) => column.name === name)
    if (isNull(value) && index < 0)
      throw invalid(`null values are not supported for "${name}" in the reduce() function`)
    if (!isColumnType(type) || (index >= 0 && columns[index]!.type !== type)) {
      throw unsupported(`reduce() to a value of type ${type} in "${name}"`)
    }
    const column = dataColumn(name, type, cellFor(type, value))
    if (index < 0) columns.push(column)
    else columns[index] = { ...column, inKey: true, cells: cellAt(column, 0) }
  }
  return { columns, length: columns.length === 0 ? 0 : 1 }
}

export const MAPS: Definitions = {
  map: newRows('fn: (r: A) => B', (call) => mapping(call, mapper(call.closure('fn')))),
  reduce: newRows('fn: (r: A, accumulator: C) => C, identity: C', (call) => {
    const rows = new RowFunction(call.closure('fn'), 'reduce')
    const identity = call.record('identity')
    return pipe(call.site, call.input, (tables) =>
      eachTable('reduce', tables, (table) => reduceRows(table, rows, identity)),
    )
  }),
  toBool: conversion('bool'),
  toFloat: conversion('float'),
  toInt: conversion('int'),
  toString: conversion('string'),
  toTime: conversion('time'),
  toUInt: conversion('uint'),
  truncateTimeColumn: streaming(
    '(<-tables: stream[{A with _time: B}], unit: duration) => stream[{A with _time: time, _time: B}]',
    (call) => rewriting(call, '_time', 'time', (time) => truncate(call, time)),
  ),
}
