// Steps that sort rows, or keep them by position.

import { invalid, unsupported } from '../errors.js'
import type { Site } from '../language/runtime.js'
import { pipe, type Step } from '../plan/step.js'
import { keyId } from '../tables/group-key.js'
import { byKey, concatenate, eachTable, wholeTables } from '../tables/merge.js'
import { type SortOrder, sortRows, topRows } from '../tables/sort.js'
import { findColumn, keepRows, rowRange, type Table } from '../tables/table.js'
import { type Call, type Definition, type Definitions, sameRows } from './define.js'

function sort(site: Site, input: Step, order: SortOrder): Step {
  function* run(tables: Iterable<Table>): Generator<Table> {
    for (const table of wholeTables(tables)) yield sortRows(table, order)
  }
  return pipe(site, input, run, { kind: 'sort', order })
}

function limit(site: Site, input: Step, count: number, offset: number): Step {
  if (offset < 0) throw invalid(`limit offset cannot be negative (${offset})`)
  function* run(tables: Iterable<Table>): Generator<Table> {
    const seenBefore = new Map<string, number>()
    for (const table of tables) {
      const id = table.open ? keyId(table) : undefined
      const seen = (id !== undefined && seenBefore.get(id)) || 0
      if (id !== undefined) seenBefore.set(id, seen + table.length)
      // A table that the offset skips is dropped, but one that the count empties is kept.
      if (count > 0 && table.length > 0 && seen + table.length <= offset) continue
      yield keepRows(
        table,
        rowRange(Math.max(offset - seen, 0), Math.min(offset + count - seen, table.length)),
      )
    }
  }
  return pipe(site, input, run, { kind: 'limit', count, offset })
}

/** `sort` and then `limit`, as the one step that the server makes of them. It drops empty tables. */
export function sortedLimit(site: Site, input: Step, order: SortOrder, count: number): Step {
  if (count < 0) throw unsupported('a negative limit after a sort')
  function* best(pieces: Table[]): Generator<Table> {
    const filled = pieces.filter(({ length }) => length > 0)
    if (filled.length === 0 || count === 0) return
    const all = pieces[0]!.length === 0 ? [pieces[0]!, ...filled] : filled
    const types = new Map(
      all.flatMap(({ columns }) => columns.map(({ name, type }) => [name, type] as const)),
    )
    if (all.some(({ columns }) => columns.some(({ name, type }) => types.get(name) !== type))) {
      throw unsupported(
        'sorting and limiting a table whose column has several types, which fails on InfluxDB',
      )
    }
    // The server ranks the columns in the order in which it meets them.
    const isLate = (name: string): boolean => types.has(name) && !findColumn(all[0]!, name)
    if (order.columns.slice(0, -1).some(isLate))
      throw unsupported('sorting and limiting by a column that the first part of a group lacks')
    yield topRows(concatenate(all), order, count)
  }
  return pipe(site, input, function* (tables) {
    const pieces: Table[] = []
    for (const table of tables) {
      if (table.open) pieces.push(table)
      else yield* best([table])
    }
    for (const group of byKey(pieces)) yield* best(group)
  })
}

export function firstSorted(call: Call, input: Step, order: SortOrder): Step {
  return limit(call.site, sort(call.site, input, order), call.int('n'), 0)
}

function ranking(descending: boolean): Definition {
  return sameRows('n: int, ?columns: [string]', (call) =>
    firstSorted(call, call.input, { columns: call.strings('columns', ['_value']), descending }),
  )
}

export const ORDER: Definitions = {
  sort: sameRows('?columns: [string], ?desc: bool', (call) =>
    sort(call.site, call.input, {
      columns: call.strings('columns', ['_value']),
      descending: call.bool('desc', false),
    }),
  ),
  limit: sameRows('n: int, ?offset: int', (call) =>
    limit(call.site, call.input, call.int('n'), call.int('offset', 0n)),
  ),
  tail: sameRows('n: int, ?offset: int', (call) => {
    const [count, offset] = [call.int('n'), call.int('offset', 0n)]
    if (offset < 0) throw unsupported('a negative offset in tail()')
    return pipe(call.site, call.input, (tables) =>
      eachTable('tail', tables, (table) => {
        const stop = table.length - offset
        return keepRows(table, rowRange(Math.max(stop - count, 0), stop))
      }),
    )
  }),
  top: ranking(true),
  bottom: ranking(false),
}
