import { flux, type FluxFragment } from '@influx-orm/core'
import { fluxStatement } from '@influx-orm/core/internal'
import { rowsNeeded, type Read } from '../../query/read.js'
import type { Compiled, Dialect, Location } from '../dialect.js'
import { figureCells, figureScript } from './aggregate.js'
import { checkNames, pipe, PIVOT, source } from './source.js'

function compiled(script: FluxFragment): Compiled {
  return {
    explain: () => ({ dialect: 'flux', text: script.toString(), params: {} }),
    prepare: (connection, options) => fluxStatement(connection, script, options)(),
  }
}

function readEntities(location: Location, query: Read): FluxFragment {
  const { order } = query
  checkNames(query.tags)
  const { stored, afterPivot } = source(
    location,
    query,
    query.fields?.map(({ name }) => name),
  )
  const needed = rowsNeeded(query)
  const n = needed === undefined ? undefined : BigInt(needed)
  const isNewestFirst = order === 'desc' || order === 'latest'

  const steps = [...stored]
  // The first n values of each field hold the first n entities whole, and a pivot costs by the row.
  if (n !== undefined && afterPivot.length === 0) {
    const one = isNewestFirst ? flux`last()` : flux`first()`
    steps.push(n === 1n ? one : isNewestFirst ? flux`tail(n: ${n})` : flux`limit(n: ${n})`)
  }
  steps.push(PIVOT, ...afterPivot, flux`drop(columns: ["_start", "_stop", "_measurement"])`)
  if (order === 'asc' || order === 'desc') steps.push(flux`group()`)
  // Even within one series, a pivot of sparse fields leaves rows out of order.
  steps.push(flux`sort(columns: ["_time"], desc: ${isNewestFirst})`)
  if (n !== undefined) steps.push(flux`limit(n: ${n})`)
  return pipe(steps)
}

/** Flux, which finds a bucket by its org and name, and knows the calendar. */
export const fluxDialect: Dialect = {
  name: 'flux',
  read: (location, query) => compiled(readEntities(location, query)),
  aggregate: (location, query) =>
    query.figures.map((figure, index) => ({
      ...compiled(figureScript(location, query, figure)),
      cells: figureCells(figure, index),
    })),
}
