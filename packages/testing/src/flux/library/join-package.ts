// The package `join`, which joins the tables that have the same group key.

import { compareStrings } from '../../go/strings.js'
import { invalid, unsupported } from '../errors.js'
import type { Closure } from '../language/compile.js'
import { asRecord, expectedFields, RowFunction } from './row-function.js'
import { type FluxRecord, typeName } from '../language/values.js'
import { checkLimit } from '../limits.js'
import type { Step } from '../plan/step.js'
import * as ast from '../syntax/ast.js'
import { compareCells, keyId } from '../tables/group-key.js'
import { wholeTables } from '../tables/merge.js'
import { sortRows } from '../tables/sort.js'
import {
  blankRow,
  type Cell,
  cellAt,
  cellsOf,
  type Column,
  findColumn,
  keyOf,
  layoutOf,
  rowRange,
  type Table,
} from '../tables/table.js'
import { isColumnType, Row, toCell } from '../tables/values.js'
import { requireColumn } from './checks.js'
import { type Call, type Definition, type Definitions, streaming } from './define.js'

type Pair<T> = readonly [left: T, right: T]

const METHODS = ['inner', 'left', 'right', 'full']

/** The columns that a function such as `(l, r) => l.a == r.b and l.c == r.c` compares. */
function comparedColumns({ node }: Closure): Pair<string[]> {
  const body = ast.soleExpression(node)
  const columns: Pair<string[]> = [[], []]
  for (const part of body ? ast.conjuncts(body) : [undefined]) {
    const operands =
      part?.type === 'BinaryExpression' && part.operator === '==' ? [part.left, part.right] : []
    for (const [side, row] of ['l', 'r'].entries()) {
      const name = operands
        .map((operand) => ast.columnRead(operand, row))
        .find((found) => found !== undefined)
      if (name === undefined)
        throw unsupported('a join on anything but equal columns, which fails on InfluxDB')
      columns[side]!.push(name)
    }
  }
  return columns
}

/** The sorted tables of one side, by group key. The server takes its types from whichever table comes first. */
function sideOf(stream: Iterable<Table>, on: readonly string[]): Map<string, Table> {
  const tables = [...wholeTables(stream)].filter(({ length }) => length > 0)
  const byKey = new Map(
    tables.map((table) => [keyId(table), sortRows(table, { columns: on, descending: false })]),
  )
  if (
    new Set(tables.map(layoutOf)).size !== 1 ||
    byKey.size < tables.length ||
    tables.some(({ absentKey }) => absentKey?.length)
  ) {
    throw unsupported('a join of a stream that is empty, or whose tables have different columns')
  }
  for (const table of tables) {
    for (const name of on) {
      const column = requireColumn(table, name, `cannot set join columns: table is missing column '${name}'`)
      if (cellsOf(column, table.length).includes(null))
        throw unsupported('a join on a column that holds a null')
    }
  }
  return byKey
}

/** For each value of the compared columns, in ascending order, the rows of each side that have it. */
function* matches(tables: Pair<Table | undefined>, on: Pair<string[]>): Generator<Pair<number[]>> {
  const columns = tables.map((table, side) =>
    table ? on[side]!.map((name) => findColumn(table, name)!) : [],
  )
  const next = [0, 0]
  const valueAt = (side: number): Cell[] | undefined =>
    next[side]! < (tables[side]?.length ?? 0)
      ? columns[side]!.map((column) => cellAt(column, next[side]!))
      : undefined
  const compare = (one: Cell[] | undefined, other: Cell[] | undefined): number =>
    one && other
      ? one.reduce<number>((order, cell, index) => order || compareCells(cell, other[index] as Cell), 0)
      : one
        ? -1
        : 1
  for (
    let [left, right] = [valueAt(0), valueAt(1)];
    left ?? right;
    [left, right] = [valueAt(0), valueAt(1)]
  ) {
    const least = compare(left, right) <= 0 ? left : right
    const take = (side: number): number[] => {
      const start = next[side]!
      while (compare(valueAt(side), least) === 0) next[side]!++
      return rowRange(start, next[side]!)
    }
    yield [take(0), take(1)]
  }
}

/** The row used for a missing match: all nulls, except for the group key. */
function absentRow(model: Table, key: readonly Column[]): Table {
  const { columns } = blankRow(model)
  return {
    columns: columns.map(
      (column) => key.find(({ name }) => name === column.name) ?? { ...column, cells: null },
    ),
    length: 1,
  }
}

/** The output for one group key. */
interface Joined {
  readonly key: readonly Column[]
  readonly records: FluxRecord[]
  readonly breaks: number[]
  typeOf(name: string): string | undefined
}

function joinRecords(
  tables: Pair<Table | undefined>,
  models: Pair<Table>,
  on: Pair<string[]>,
  method: string,
  as: RowFunction,
): Joined {
  const key = keyOf((tables[0] ?? tables[1])!)
  const [left, right] = models.map((model) => absentRow(model, key)) as [Table, Table]
  const partner = { name: 'r', typeOf: (field: string) => findColumn(right, field)?.type }
  const [present, absent] = [as.prepare(tables[0] ?? left, partner), as.prepare(left, partner)]
  const rightRow = Row.reader((tables[1] ?? right).columns)
  const joined: Joined = { key, records: [], breaks: [], typeOf: (name) => present.typeOf(name) }
  for (const [ones, others] of matches(tables, on)) {
    if (
      (ones.length === 0 && !['right', 'full'].includes(method)) ||
      (others.length === 0 && !['left', 'full'].includes(method))
    )
      continue
    if (joined.records.length > 0) joined.breaks.push(joined.records.length)
    checkLimit('tableCells', (joined.records.length + ones.length * others.length) * left.columns.length)
    const partners = others.length > 0 ? others.map(rightRow) : [Row.reader(right.columns)(0)]
    for (const row of ones.length > 0 ? ones : [undefined]) {
      for (const other of partners)
        joined.records.push(asRecord((row === undefined ? absent : present).at(row ?? 0, other)))
    }
  }
  return joined
}

function toTable({ key, records, breaks, ...joined }: Joined, models: Pair<Table>): Table {
  const first = records[0]!
  const columns = first
    .names()
    .toSorted(compareStrings)
    .map((name): Column => {
      const value = first.get(name)
      const kept = models.map((model) => findColumn(model, name)?.type).filter((type) => type !== undefined)
      const type =
        joined.typeOf(name) ?? (value === null && new Set(kept).size === 1 ? kept[0]! : typeName(value))
      const cells =
        isColumnType(type) && value !== undefined
          ? records.map((record) => toCell(type, record.get(name)))
          : [undefined]
      if (cells.includes(undefined)) throw unsupported(`a join whose column "${name}" has no clear type`)
      return { name, type: type as Column['type'], inKey: false, cells: cells as Cell[] }
    })
  for (const keyed of key) {
    const index = columns.findIndex(({ name, type }) => name === keyed.name && type === keyed.type)
    if (keyed.cells === null) throw unsupported('a join of tables with a null in the group key')
    if (index < 0 || cellsOf(columns[index]!, 0).some((cell) => cell !== keyed.cells)) {
      throw invalid(
        `join cannot modify group key: output record has a missing or invalid value for column '${keyed.name}:${keyed.type}'`,
      )
    }
    columns[index] = keyed
  }
  return { columns, length: records.length, breaks, open: true }
}

function plan(call: Call, method: string, on: Pair<string[]>): Step {
  if (!METHODS.includes(method))
    throw invalid(`invalid argument for 'method' - must be "inner", "left", "right", or "full"`)
  const [closure, inputs] = [call.closure('as'), [call.input, call.stream('right')]]
  if (inputs[0] === inputs[1]) throw unsupported('a join of a stream with itself')
  if (closure.node.params.map(({ key }) => ast.nameOf(key)).join() !== 'l,r')
    throw unsupported('a join whose function does not take l and then r')
  const as = new RowFunction(closure)

  function run(streams: readonly Iterable<Table>[]): Table[] {
    const [lefts, rights] = [sideOf(streams[0]!, on[0]), sideOf(streams[1]!, on[1])]
    const models = [lefts, rights].map((side) => [...side.values()][0]!) as [Table, Table]
    for (const [side, model] of models.entries()) {
      const complaint = `error preparing ${side === 0 ? 'left' : 'right'} side of join: table is missing label`
      for (const name of expectedFields(closure, side)) requireColumn(model, name, `${complaint} ${name}`)
    }
    if (
      on[0].some(
        (name, index) => findColumn(models[0], name)!.type !== findColumn(models[1], on[1][index]!)!.type,
      )
    ) {
      throw unsupported('a join on columns of different types')
    }
    // A key that only one side has must wait until the other side has ended.
    const paired = [...lefts.keys()].filter((id) => rights.has(id))
    const joined = [...new Set([...paired, ...lefts.keys(), ...rights.keys()])]
      .map((id) => joinRecords([lefts.get(id), rights.get(id)], models, on, method, as))
      .filter(({ records }) => records.length > 0)
    return joined.map((one) => toTable(one, models))
  }
  call.runtime.spend('steps')
  return { site: call.site, inputs, run }
}

function joining(
  parameters: string,
  step: (call: Call) => Step,
  row = (name: string): string => name,
): Definition {
  const [left, right] = [row('L'), row('R')]
  return streaming(
    `(<-left: stream[${left}], right: stream[${right}], as: (l: ${left}, r: ${right}) => A, ${parameters}) => stream[A]`,
    step,
  )
}

const ON = 'on: (l: L, r: R) => bool'

export const JOIN_PACKAGE: Definitions = {
  tables: joining(`${ON}, method: string`, (call) =>
    plan(call, call.string('method'), comparedColumns(call.closure('on'))),
  ),
  time: joining(
    '?method: string',
    (call) => plan(call, call.string('method', 'inner'), [['_time'], ['_time']]),
    (name) => `{${name} with _time: ${name === 'L' ? 'S' : 'T'}}`,
  ),
  ...Object.fromEntries(
    METHODS.map((method) => [
      method,
      joining(ON, (call) => plan(call, method, comparedColumns(call.closure('on')))),
    ]),
  ),
}
