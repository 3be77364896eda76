import { getOrCreate } from '@influx-orm/core/internal/util'
import { compareStrings } from '../../go/strings.js'
import { invalid, unsupported } from '../errors.js'
import { checkLimit } from '../limits.js'
import { Pipeline } from '../plan/step.js'
import { cellId, keyId, sortByKey } from '../tables/group-key.js'
import { wholeTables } from '../tables/merge.js'
import { rowComparer } from '../tables/sort.js'
import { cellAt, type Column, findColumn, keyOf, rowRange, type Table, takeRows } from '../tables/table.js'
import { streaming } from './define.js'

interface Side {
  readonly name: string
  readonly table: Table
}

/** The join key of a row, or `undefined` if a cell is null, which matches nothing. */
function matchId(columns: readonly Column[], row: number): string | undefined {
  let id = ''
  for (const column of columns) {
    const cell = cellAt(column, row)
    if (cell === null) return undefined
    id += column.type + cellId(cell)
  }
  return id
}

function columnsOf(table: Table, names: readonly string[]): Column[] {
  return names.map((name) => findColumn(table, name)!)
}

/** The rows of each value of the `on` columns, in the order of those values. */
function index(table: Table, on: readonly string[]): Map<string, number[]> {
  const columns = columnsOf(table, on)
  const rows = new Map<string, number[]>()
  for (const row of rowRange(0, table.length).sort(rowComparer(table, { columns: on, descending: false }))) {
    const id = matchId(columns, row)
    if (id !== undefined) getOrCreate(rows, id, () => []).push(row)
  }
  return rows
}

function joinPair(left: Side, right: Side, pairs: [number[], number[]], on: readonly string[]): Table {
  const columns = new Map<string, Column>()
  for (const [side, other, rows] of [
    [left, right, pairs[0]],
    [right, left, pairs[1]],
  ] as const) {
    for (const column of takeRows(side.table, rows).columns) {
      const isOn = on.includes(column.name)
      const name = !isOn && findColumn(other.table, column.name) ? `${column.name}_${side.name}` : column.name
      if (columns.has(name) && !isOn) throw unsupported(`join() that gives two columns the name "${name}"`)
      if (!columns.has(name) || column.inKey) columns.set(name, { ...column, name })
    }
  }
  const sorted = [...columns.values()].sort((one, other) => compareStrings(one.name, other.name))
  return { columns: sorted, length: pairs[0].length }
}

function join(streams: readonly Iterable<Table>[], names: readonly string[], on: readonly string[]): Table[] {
  const [lefts, rights] = streams.map((tables) =>
    [...wholeTables(tables)].filter((table) => on.every((name) => findColumn(table, name))),
  ) as [Table[], Table[]]
  const all = [...lefts, ...rights]
  if (all.some(({ absentKey }) => absentKey?.length))
    throw unsupported('join() of tables grouped by a tag that they lack')
  // Only tables that agree in the `on` columns of their keys can have rows that match.
  const keyed = on.filter((name) => all.every((table) => findColumn(table, name)!.inKey))
  const partners = new Map<string | undefined, { table: Table; rows: Map<string, number[]> }[]>()
  for (const table of rights) {
    getOrCreate(partners, matchId(columnsOf(table, keyed), 0), () => []).push({
      table,
      rows: index(table, on),
    })
  }

  // The server names the columns of every key as they are named in its first pair of tables.
  const keyNames = (table: Table, other: Table): string[] =>
    keyOf(table).map(({ name }) => `${String(findColumn(other, name) !== undefined)} ${name}`)
  const fitsFirst = (left: Table, right: Table): boolean =>
    keyNames(left, right).every((name) => keyNames(lefts[0]!, rights[0]!).includes(name)) &&
    keyNames(right, left).every((name) => keyNames(rights[0]!, lefts[0]!).includes(name))

  const joined = new Map<string, Table>()
  let work = 0
  for (const table of lefts) {
    const rows = index(table, on)
    for (const partner of partners.get(matchId(columnsOf(table, keyed), 0)) ?? []) {
      const pairs: [number[], number[]] = [[], []]
      checkLimit('tableCells', (work += rows.size + 1))
      for (const [id, ones] of rows) {
        const others = partner.rows.get(id) ?? []
        checkLimit('tableCells', (work += ones.length * others.length * table.columns.length))
        for (const one of ones) {
          for (const other of others) {
            pairs[0].push(one)
            pairs[1].push(other)
          }
        }
      }
      if (pairs[0].length === 0) continue
      if (!fitsFirst(table, partner.table))
        throw unsupported('join() of tables whose group keys have different columns')

      const result = joinPair(
        { name: names[0]!, table },
        { name: names[1]!, table: partner.table },
        pairs,
        on,
      )
      if (joined.has(keyId(result))) throw unsupported('join() that gives two tables the same group key')
      joined.set(keyId(result), result)
    }
  }
  return sortByKey(joined.values())
}

export const JOIN = streaming('(<-tables: A, ?on: [string], ?method: string) => stream[B]', (call) => {
  const on = [...new Set(call.strings('on'))].sort(compareStrings)
  const method = call.string('method', 'inner')
  if (on.length === 0) throw invalid("at least one column in 'on' column list is required")
  if (method !== 'inner') throw invalid(`${method} is not a valid join type`)
  const tables = call.record('tables')
  const names = tables.names().toSorted(compareStrings)
  const inputs = names.map((name) => {
    const stream = tables.get(name)
    if (stream instanceof Pipeline) return stream.step
    throw invalid(`expected "${name}" to be stream type`)
  })
  if (inputs.length !== 2) throw invalid('joins currently must only have two parents')
  if (inputs[0] === inputs[1]) throw unsupported('join() of a stream with itself')
  call.runtime.spend('steps')
  return { site: call.site, inputs, run: (streams) => join(streams, names, on) }
})
