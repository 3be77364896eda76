// Steps that move rows between tables.

import { getOrCreate } from '@influx-orm/core/internal/util'
import { isServerError } from '../../api-error.js'
import { internal, invalid, unsupported } from '../errors.js'
import type { Site } from '../language/runtime.js'
import { stringify } from '../language/values.js'
import { checkLimit } from '../limits.js'
import { pipe, Pipeline, type Step } from '../plan/step.js'
import { keyId, regroup, sortByKey } from '../tables/group-key.js'
import { byKey, concatenate, mergeByKey, wholeTables } from '../tables/merge.js'
import {
  type Cell,
  cellAt,
  type Column,
  type ColumnType,
  dataColumn,
  layoutOf,
  type Table,
  varies,
} from '../tables/table.js'
import { toValue } from '../tables/values.js'
import { requireColumn } from './checks.js'
import { type Definitions, newRows, sameRows, streaming } from './define.js'

/**
 * Concatenates tables that will be split by the same varying columns, if that keeps each group's rows in order.
 * This avoids one piece per row when grouping by a column such as `_time`.
 */
function joinAlike(tables: readonly Table[], isKey: (column: Column) => boolean): readonly Table[] {
  const varying = ({ columns }: Table): string =>
    JSON.stringify(columns.filter((one) => isKey(one) && varies(one.cells)).map(({ name }) => name))
  if (
    tables.length < 2 ||
    varying(tables[0]!) === '[]' ||
    tables.some((table) => varying(table) !== varying(tables[0]!))
  )
    return tables
  const keyed = tables.map((table) => ({
    ...table,
    absentKey: undefined,
    columns: table.columns.map((column) => ({
      ...column,
      nullInKey: false,
      inKey: isKey(column) && !varies(column.cells),
    })),
  }))
  return byKey(keyed).flatMap((alike) =>
    new Set(alike.map(layoutOf)).size === 1 ? [concatenate(alike)] : alike,
  )
}

/** `forWholeTables` says that the next step joins the pieces of each table anyway. */
export function group(
  site: Site,
  input: Step,
  columns: readonly string[],
  except = false,
  forWholeTables = false,
): Step {
  function* run(tables: Iterable<Table>): Generator<Table> {
    const isKey = ({ name }: Column): boolean => columns.includes(name) !== except
    for (const table of forWholeTables ? joinAlike([...tables], isKey) : tables) {
      // An empty table has no value for a column that was not in its key.
      if (table.length > 0 || table.columns.every((column) => column.inKey || !isKey(column)))
        yield* regroup(table, isKey, forWholeTables)
    }
  }
  return pipe(site, input, run, { kind: 'group', columns, except })
}

export interface PivotOptions {
  readonly rowKey: readonly string[]
  readonly columnKey: readonly string[]
  readonly valueColumn: string
}

/** A cell as it appears in the name of a pivoted column. */
function cellLabel(column: Column, row: number): string {
  const cell = cellAt(column, row)
  if (typeof cell !== 'number' || !Number.isFinite(cell))
    return stringify(toValue(column.type, cell)) ?? 'null'
  const [mantissa, exponent] = cell.toExponential().split('e') as [string, string]
  return `${Object.is(cell, -0) ? '-' : ''}${mantissa}E${exponent.charAt(0)}${exponent.slice(1).padStart(2, '0')}`
}

/** One table of `pivot`'s output, as it grows. Rows keep the order in which they first appear. */
class Pivoted {
  readonly #rows = new Map<Cell, number>()
  readonly #values = new Map<string, { type: ColumnType; cells: Cell[] }>()
  readonly #kept: readonly Column[]

  constructor(kept: readonly Column[]) {
    this.#kept = kept.map((column) => (column.inKey ? column : { ...column, cells: [] }))
  }

  add(table: Table, rowKey: readonly Column[], columnKey: readonly Column[], value: Column): void {
    const copied = this.#kept
      .filter(({ inKey }) => !inKey)
      .map((column) => {
        const source = rowKey.find(({ name }) => name === column.name)
        if (source?.type !== column.type) throw unsupported('pivot() with a row key of several types')
        return { source, cells: column.cells as Cell[] }
      })
    const labelAt = (row: number): string =>
      columnKey.reduce((label, column) => (label && `${label}_`) + cellLabel(column, row), '')
    const fixed = columnKey.some(({ cells }) => varies(cells)) ? undefined : labelAt(0)
    const only = rowKey.length === 1 && rowKey[0]!.type === 'time' ? rowKey[0] : undefined
    for (let row = 0; row < table.length; row++) {
      const cells = this.#column(fixed ?? labelAt(row), value.type)
      const id = only ? cellAt(only, row) : rowKey.map((column) => cellLabel(column, row)).join('')
      let target = this.#rows.get(id)
      if (target === undefined) {
        this.#rows.set(id, (target = this.#rows.size))
        for (const column of copied) column.cells.push(cellAt(column.source, row))
      }
      checkLimit('tableCells', this.#rows.size * this.#values.size)
      while (cells.length < target) cells.push(null)
      cells[target] = cellAt(value, row)
    }
  }

  finish(): Table {
    const length = this.#rows.size
    const values = Array.from(this.#values, ([name, { type, cells }]) => {
      while (cells.length < length) cells.push(null)
      return dataColumn(name, type, cells)
    })
    return { columns: [...this.#kept, ...values], length }
  }

  #column(label: string, type: ColumnType): Cell[] {
    const column = getOrCreate(this.#values, label, () => {
      if (!this.#kept.some(({ name }) => name === label)) return { type, cells: [] }
      throw invalid(
        `value "${label}" appears in a column key column, but a column named "${label}" already exists; ` +
          `consider renaming "${label}" to something else before pivoting`,
      )
    })
    if (column.type !== type)
      throw unsupported(`pivot() of several types into the column "${label}", which fails on InfluxDB`)
    return column.cells
  }
}

export function pivot(site: Site, input: Step, { rowKey, columnKey, valueColumn }: PivotOptions): Step {
  const both = columnKey.find((name) => rowKey.includes(name))
  if (both !== undefined) throw invalid(`column name found in both rowKey and colKey: ${both}`)
  if (rowKey.includes(valueColumn) || columnKey.includes(valueColumn))
    throw unsupported('pivot() with its value column in a key')
  return pipe(site, input, (tables) => {
    const outputs = new Map<string, Pivoted>()
    for (const table of wholeTables(tables)) {
      const required = (what: string) => (name: string) =>
        requireColumn(table, name, `specified ${what} does not exist in table: ${name}`)
      const rows = rowKey.map(required('row key column'))
      const value = required('value column')(valueColumn)
      const columns = columnKey.map(required('column'))
      const kept = table.columns.filter(
        (column) => rows.includes(column) || (column.inKey && column !== value && !columns.includes(column)),
      )
      const id = keyId({ columns: kept, length: 0 })
      getOrCreate(outputs, id, () => new Pivoted(kept)).add(table, rows, columns, value)
    }
    return sortByKey(Array.from(outputs.values(), (output) => output.finish()))
  })
}

function union(streams: readonly Iterable<Table>[]): Table[] {
  let tables: Table[] | undefined
  try {
    tables = streams.flatMap((stream) => [...wholeTables(stream)])
    return mergeByKey(tables).map((table) => ({ ...table, breaks: undefined }))
  } catch (error) {
    if (!isServerError(error)) throw error
    if (tables) throw internal(error.message)
    throw unsupported(`union() of a stream that fails, where InfluxDB's answer is a race (${error.message})`)
  }
}

export const GROUPS: Definitions = {
  group: sameRows('?columns: [string], ?mode: string', (call) => {
    const mode = call.string('mode', 'by')
    if (mode !== 'by' && mode !== 'except') throw invalid('invalid group mode: must be "by" or "except"')
    return group(call.site, call.input, call.strings('columns', []), mode === 'except')
  }),
  pivot: newRows('rowKey: [string], columnKey: [string], valueColumn: string', (call) =>
    pivot(call.site, call.input, {
      rowKey: call.strings('rowKey'),
      columnKey: call.strings('columnKey'),
      valueColumn: call.string('valueColumn'),
    }),
  ),
  // Rows of one group key come from the inputs in turn. On the server, the inputs race.
  union: streaming('(tables: [stream[A]]) => stream[A]', (call) => {
    const inputs = call.array('tables').flatMap((stream) => (stream instanceof Pipeline ? [stream.step] : []))
    if (inputs.length < 2) throw invalid('union must have at least two streams as input')
    if (new Set(inputs).size < inputs.length) throw unsupported('union() of a stream with itself')
    call.runtime.spend('steps')
    return { site: call.site, inputs, run: union }
  }),
}
