import { getOrCreate } from '@influx-orm/core/internal/util'
import { selects } from '../functions/index.js'
import { columnsOf } from '../plan/columns.js'
import type { Query } from '../plan/query.js'
import { compareRefs, typeOf } from '../plan/types.js'
import type { Call, Ref } from '../syntax/ast.js'
import { print } from '../syntax/print.js'
import type { Value } from '../values.js'
import { type Input, runCall } from './calls.js'
import { compile } from './evaluate.js'
import { merge } from './merge.js'
import { assembleRows, type Feed, type Row, type Slot } from './rows.js'
import { scan } from './scan.js'
import { limitRuns, type ReadOptions, type Stream } from './stream.js'
import { readSubquery } from './subquery.js'

function readSources(
  { sources }: Query,
  driver: Ref | undefined,
  options: ReadOptions,
  within?: Partial<ReadOptions>,
): Stream[] {
  return sources.map((source) =>
    source.kind === 'query'
      ? readSubquery(source, driver, options, runQuery)
      : scan(source, driver, options, within),
  )
}

/**
 * The points of a subquery that an aggregate in storage consumes. Gaps are skipped. Without windows, the server
 * stops at the first point before the range, such as the subquery's first window.
 */
function usable({ type, points }: Stream, { first, interval }: ReadOptions): Stream {
  const values = points.filter(({ value }) => value !== null)
  const stray = interval === 0n ? values.findIndex(({ time }) => time < first) : -1
  return { type, points: stray < 0 ? values : values.slice(0, stray) }
}

function inputOf(query: Query): Input {
  return {
    field: (ref, options) => merge(readSources(query, ref, options), options, false),
    forAggregate(name, ref, asked) {
      const options = { ...asked, ordered: false }
      const isEnd = asked.interval === 0n && (name === 'first' || name === 'last')
      const within = isEnd ? { limit: 1, ascending: name === 'first', ordered: true } : {}
      const isStored = query.sources.map(({ kind }) => kind === 'measurement')
      const streams = readSources(query, ref, options, within).map((stream, index) =>
        isStored[index] ? stream : usable(stream, options),
      )
      return { ...merge(streams, options), hasNoOrder: !isEnd && isStored.includes(true) }
    },
  }
}

/** The rows of a query or a subquery, by series and then by time. */
export function runQuery(query: Query, asked: ReadOptions): Row[] {
  const slots = new Map<string, Slot & { expr: Ref | Call }>()
  const columns = columnsOf(query.fields).map(({ expr: column }) =>
    compile<readonly Value[]>(column, {
      math: true,
      floatDivision: true,
      read(expr) {
        const { index } = getOrCreate(slots, print(expr), () => ({
          expr,
          index: slots.size,
          type: typeOf(expr),
        }))
        return (values) => values[index] ?? null
      },
    }),
  )
  const all = [...slots.values()]
  const extras = all
    .filter(({ expr }) => expr.kind === 'ref')
    .sort((a, b) => compareRefs(a.expr as Ref, b.expr as Ref))
  const calls = all.filter(({ expr }) => expr.kind === 'call')
  const options = { ...asked, extras: extras.map(({ expr }) => expr as Ref) }

  if (calls.length === 0) {
    if (extras.every(({ type }) => type === 'unknown')) return []
    const { points } = merge(readSources(query, undefined, options), options)
    return assembleRows([{ points: limitRuns(points, options), value: undefined, extras }], columns, options)
  }
  const isLoneSelector = calls.length === 1 && selects(calls[0]!.expr.name)
  const feeds = calls
    .filter(({ type }) => type !== 'unknown')
    .map((slot): Feed => {
      const { points } = runCall(slot.expr as Call, inputOf(query), options, isLoneSelector)
      return { points: limitRuns(points, options), value: slot, extras }
    })
  return assembleRows(feeds, columns, options)
}
