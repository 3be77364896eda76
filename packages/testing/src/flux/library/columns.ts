// Steps that add, drop, rename or fill columns.

import { addDuration } from '@influx-orm/core/internal/time'
import { invalid, unsupported } from '../errors.js'
import type { Site } from '../language/runtime.js'
import { Fields, typeName, type Value } from '../language/values.js'
import { pipe, type Shape, type Step } from '../plan/step.js'
import { byKey, concatenate, mergeByKey, wholeTables } from '../tables/merge.js'
import { sortByKey } from '../tables/group-key.js'
import {
  type Cell,
  cellAt,
  cellsOf,
  type Column,
  dataColumn,
  findColumn,
  layoutOf,
  type Table,
  varies,
  withColumn,
} from '../tables/table.js'
import { isColumnType, toCell } from '../tables/values.js'
import { requireColumn } from './checks.js'
import { type Call, type Definitions, newRows, sameRows } from './define.js'

/** Changes the columns of each table, and joins the tables whose keys are then the same. */
function reshape(site: Site, input: Step, change: (table: Table) => Table, shape?: Shape): Step {
  return pipe(site, input, (tables) => mergeByKey(Array.from(wholeTables(tables), change)), shape)
}

function withColumns(table: Table, columns: readonly Column[]): Table {
  return { columns, length: columns.length === 0 ? 0 : table.length, breaks: table.breaks }
}

export function keep(site: Site, input: Step, names: readonly string[]): Step {
  const shape = names.length === 1 ? ({ kind: 'keep', column: names[0]! } as const) : undefined
  const kept = (table: Table): Column[] => table.columns.filter(({ name }) => names.includes(name))
  return reshape(site, input, (table) => withColumns(table, kept(table)), shape)
}

export function duplicate(site: Site, input: Step, name: string, as: string): Step {
  function change(table: Table): Table {
    const column = requireColumn(table, name, `duplicate error: column "${name}" doesn't exist`)
    const replaced = findColumn(table, as)
    if (replaced?.inKey && !column.inKey)
      throw unsupported('duplicate() into the group key from a column outside it')
    return withColumn(table, { ...column, name: as, inKey: replaced?.inKey ?? false })
  }
  return reshape(site, input, change, { kind: 'duplicate', column: name, as })
}

/** The function `fn` of a column's name, unless `columns` is given in its place. */
function columnFunction(call: Call, action: string): ((name: string) => Value) | undefined {
  const what = action === 'rename' ? 'map function' : 'predicate'
  if (call.has('columns') && call.has('fn'))
    throw invalid(`${action} error: both column list and ${what} provided`)
  if (!call.has('columns') && !call.has('fn')) {
    throw invalid(`${action} error: neither column list nor ${what.split(' ')[0]!} function provided`)
  }
  const test = call.has('fn') ? call.closure('fn').variant('row') : undefined
  return test && ((column) => test.apply(Fields.of({ column })))
}

function choose(call: Call, action: 'keep' | 'drop'): Step {
  const test = columnFunction(call, action)
  const names = test ? [] : call.strings('columns')
  if (!test && action === 'keep') return keep(call.site, call.input, names)
  const stays = ({ name }: Column): boolean =>
    (test ? test(name) === true : names.includes(name)) === (action === 'keep')
  return reshape(call.site, call.input, (table) => withColumns(table, table.columns.filter(stays)))
}

function rename(call: Call): Step {
  const compute = columnFunction(call, 'rename')
  const given = compute ? Fields.of({}) : call.record('columns')
  const wrong = given.names().find((name) => typeof given.get(name) !== 'string')
  if (wrong !== undefined) {
    throw invalid(
      `rename error: columns object contains non-string value of type ${typeName(given.get(wrong))}`,
    )
  }
  return reshape(call.site, call.input, (table) => {
    for (const name of given.names())
      requireColumn(table, name, `rename error: column "${name}" doesn't exist`)
    const names = table.columns.map(
      ({ name }) => (compute ? compute(name) : (given.get(name) ?? name)) as string,
    )
    for (const [index, name] of names.entries()) {
      const first = names.indexOf(name)
      if (first < index)
        throw invalid(`column ${first} and ${index} have the same name ("${name}") which is not allowed`)
    }
    return withColumns(
      table,
      table.columns.map((column, index) => ({ ...column, name: names[index]! })),
    )
  })
}

function set(call: Call): Step {
  const [name, value] = [call.string('key'), call.string('value')]
  function change(table: Table): Table {
    const column = findColumn(table, name) ?? dataColumn(name, 'string', value)
    if (column.type !== 'string' || table.absentKey?.some((absent) => absent.name === name)) {
      throw unsupported(`set() of "${name}", which is not a column of strings`)
    }
    return withColumn(table, { ...column, cells: value })
  }
  function merge(pieces: Table[]): Table {
    // The server joins these tables by column position, not by column name.
    const layouts = new Set(pieces.map(layoutOf))
    if (layouts.size > 1) throw unsupported('set() that joins tables with different columns')
    return { ...concatenate(pieces), breaks: undefined }
  }
  return pipe(call.site, call.input, (tables) =>
    sortByKey(byKey(Array.from(wholeTables(tables), change)).map(merge)),
  )
}

function fillWithValue(table: Table, name: string, value: Value): Table {
  const type = typeName(value) as Column['type']
  const column = findColumn(table, name) ?? dataColumn(name, type, null)
  if (column.inKey && cellAt(column, 0) !== null) return table
  if (column.type !== type) throw invalid(`fill column type mismatch: ${column.type}/${type}`)
  const filler = toCell(type, value) as Cell
  const { cells } = column
  return withColumn(table, {
    ...column,
    cells: varies(cells) ? cells.map((cell) => cell ?? filler) : (cells ?? filler),
  })
}

function fillWithPrevious(table: Table, name: string): Table {
  const column = findColumn(table, name)
  if (column?.inKey && cellAt(column, 0) === null)
    throw unsupported('fill() of a null in the group key with the previous value')
  if (!column || column.inKey) return table
  let previous: Cell = null
  return withColumn(table, {
    ...column,
    cells: cellsOf(column, table.length).map((cell) => (previous = cell ?? previous)),
  })
}

function fill(call: Call): Step {
  const [name, value] = [call.string('column', '_value'), call.value('value')]
  if (call.has('value') && !isColumnType(typeName(value))) {
    throw invalid('value type for fill must be a valid primitive type (bool, int, uint, float, string, time)')
  }
  if (call.has('value') === call.has('usePrevious'))
    throw invalid('fill requires exactly one of value or usePrevious')
  if (!call.bool('usePrevious', true)) throw unsupported('fill(usePrevious: false), which fails on InfluxDB')
  return pipe(call.site, call.input, function* (tables) {
    for (const table of wholeTables(tables)) {
      if (table.absentKey?.some((absent) => absent.name === name)) yield table
      else yield call.has('value') ? fillWithValue(table, name, value) : fillWithPrevious(table, name)
    }
  })
}

function timeShift(call: Call): Step {
  const duration = call.duration('duration')
  const names = call.strings('columns', ['_time', '_start', '_stop'])
  const shift = (time: bigint): bigint => BigInt.asIntN(64, addDuration(time, duration))
  const shiftCell = (cell: Cell): Cell => (cell === null ? null : shift(cell as bigint))
  function shifted(column: Column): Column {
    if (!names.includes(column.name)) return column
    if (column.type !== 'time') throw invalid(`column "${column.name}" is not of type time`)
    return { ...column, cells: varies(column.cells) ? column.cells.map(shiftCell) : shiftCell(column.cells) }
  }
  function* run(tables: Iterable<Table>): Generator<Table> {
    for (const table of tables) {
      const movesKey =
        duration.sign !== 0 && table.columns.some(({ name, inKey }) => inKey && names.includes(name))
      yield { ...table, columns: table.columns.map(shifted), open: table.open === true || movesKey }
    }
  }
  return {
    ...pipe(call.site, call.input, run),
    bounds: (bounds) => bounds && { start: shift(bounds.start), stop: shift(bounds.stop) },
  }
}

export const COLUMNS: Definitions = {
  keep: newRows('?columns: [string], ?fn: (column: string) => bool', (call) => choose(call, 'keep')),
  drop: newRows('?columns: [string], ?fn: (column: string) => bool', (call) => choose(call, 'drop')),
  rename: newRows('?columns: C, ?fn: (column: string) => string', rename),
  duplicate: newRows('column: string, as: string', (call) =>
    duplicate(call.site, call.input, call.string('column'), call.string('as')),
  ),
  set: sameRows('key: string, value: string', set),
  fill: newRows('?column: string, ?value: C, ?usePrevious: bool', fill),
  timeShift: sameRows('duration: duration, ?columns: [string]', timeShift),
}
