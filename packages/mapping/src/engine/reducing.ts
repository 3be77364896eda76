import { SchemaError } from '@influx-orm/core'
import { overlap, type Span } from '@influx-orm/core/internal/time'
import type { Aggregation, CheckedAggregate } from '../aggregation/check.js'
import { isInteger } from '../aggregation/definitions/arithmetic.js'
import type { Group, Groups } from '../aggregation/groups.js'
import type { States } from '../aggregation/states.js'
import type { StepTracker } from '../aggregation/steps.js'
import { gridWindow } from '../aggregation/windows.js'
import type { PartialResult, Summary } from '../dialects/dialect.js'
import { matcher } from '../hydration/matcher.js'
import { fieldDecoding, rejectCell, storedValueReader, type ReadValue } from '../hydration/stored-values.js'
import type { Cells, Table, TablePlanner } from '../hydration/table.js'
import type { FieldColumn } from '../model/description.js'
import { spanOf } from '../query/scope.js'
import type { Placed, Pushed } from './aggregate-plan.js'

/** What one attempt to read a piece adds its rows to. */
export interface Attempt {
  readonly query: Aggregation
  readonly groups: Groups
  readonly states: States
}

/** Thrown when a plan turns out not to fit the data, so that a more careful one is tried. */
export class PlanDoesNotFit extends Error {}

function numeric(column: FieldColumn, { name }: CheckedAggregate, read: ReadValue): ReadValue {
  return (cell) => {
    if (typeof cell === 'number' || typeof cell === 'bigint') return read(cell)
    storedValueReader(column)(cell)
    throw new SchemaError(`The ${name} of ${column.path} is not a number. See repository.checkSchema().`)
  }
}

/** Checks a stored value of an aggregate's column. */
function valueReader(aggregate: CheckedAggregate): ReadValue {
  const { column, isNumeric } = aggregate
  if (column?.role !== 'field' || aggregate.name === 'count') return (cell) => cell
  const read = storedValueReader(column)
  return isNumeric && column.type === undefined ? numeric(column, aggregate, read) : read
}

function partialReader(
  table: Table,
  aggregate: CheckedAggregate,
  { kind, column, alias }: PartialResult,
): (cells: Cells) => unknown {
  const isValue = kind === 'min' || kind === 'max' || kind === 'first' || kind === 'last'
  const isWholeSum = kind === 'sum' && isInteger(column!)
  const position = table.decodeField(
    alias,
    isValue ? fieldDecoding(column!) : isWholeSum ? 'bigint' : 'float',
  )
  const whole: ReadValue = (sum) => (typeof sum === 'bigint' ? sum : rejectCell(column!, sum))
  const read = isValue
    ? valueReader(aggregate)
    : isWholeSum
      ? whole
      : column
        ? numeric(column, aggregate, Number)
        : Number
  return (cells) => {
    const cell = position < 0 ? null : cells[position]
    return cell === null || Number.isNaN(cell) ? null : read(cell)
  }
}

/** Merges the partial results of one piece into the states. */
export function mergingPartials(
  { query, groups, states }: Attempt,
  aggregates: readonly Pushed[],
  { grid, bounds }: Summary,
  piece: Span,
): TablePlanner<never> {
  const windowStart = (time: bigint): bigint => {
    const covered = grid ? overlap(piece, gridWindow(grid, time)) : bounds?.find(({ stop }) => time < stop)
    if (!covered) return 0n
    const window = query.windows!.at(time)
    // A server's window can span two of the query's: where a zone once had an odd offset, or in the future.
    if (covered.start < window.start || covered.stop > window.stop) throw new PlanDoesNotFit()
    return window.start
  }
  return (table) => {
    const [timeOf, groupOf] = [table.time(), groups.reader(table)]
    const readers = aggregates.map(({ aggregate, partials }) =>
      partials.map((partial) => partialReader(table, aggregate, partial)),
    )
    return (cells) => {
      // A server labels a window by its start, which can be before the piece, and a whole range by 0.
      const label = timeOf(cells) as bigint | null
      const time = label === null || label < piece.start || label >= piece.stop ? piece.start : label
      aggregates.forEach(({ position, partials, pushdown }, index) => {
        const values = readers[index]!.map((read) => read(cells))
        const isEmpty = partials.some(({ kind }, at) =>
          kind === 'count' || kind === 'entities' ? !values[at] : values[at] === null && kind !== 'stddev',
        )
        if (!isEmpty)
          states.merge(
            states.row(groupOf(cells), windowStart(time)),
            position,
            pushdown.toState(values, time),
          )
      })
      return undefined
    }
  }
}

type Feed = (cells: Cells, group: Group, time: bigint) => void

function feeder(
  { query, states }: Attempt,
  table: Table,
  { aggregate, position }: Placed,
  tracker: StepTracker | undefined,
): Feed {
  const { column, where, reducer } = aggregate
  const cellOf = column ? table.cell(column) : () => true
  const matches = typeof where === 'boolean' ? undefined : matcher(table, where)
  const read = valueReader(aggregate)
  const { start } = spanOf(query)
  const seriesOf = tracker && table.series()
  return (cells, group, time) => {
    const cell = cellOf(cells)
    if (cell === null || matches?.(cells) === false) return
    if (reducer.input !== 'values') return tracker!.add(seriesOf!(cells), group, time, read(cell))
    if (time < start) return
    const row = states.row(group, query.windows?.at(time).start ?? 0n)
    const state = row[position] ?? reducer.create()
    const size = reducer.size?.(state)
    row[position] = reducer.add(state, read(cell), time)
    if (size !== undefined) states.hold(reducer.size!(row[position]) - size)
  }
}

/** Adds the values of one piece to the states. An aggregate of steps has a tracker, at its index in the list. */
export function addingValues(
  attempt: Attempt,
  aggregates: readonly Placed[],
  trackers: readonly (StepTracker | undefined)[],
): TablePlanner<never> {
  return (table) => {
    const [timeOf, groupOf] = [table.time(), attempt.groups.reader(table)]
    const feeds = aggregates.map((placed, index) => feeder(attempt, table, placed, trackers[index]))
    return (cells) => {
      const group = groupOf(cells)
      const time = timeOf(cells)
      for (const feed of feeds) feed(cells, group, time)
      return undefined
    }
  }
}
