import { getOrCreate } from '@influx-orm/core/internal/util'
import { NotSupported } from '../../api-error.js'
import { sortedSet } from '../../go/collections.js'
import { shardsWithin } from '../../storage/shards.js'
import type { Bucket } from '../../storage/state.js'
import { StatementError } from '../errors.js'
import { columnsOf } from '../plan/columns.js'
import { ALL_TIME, intersect } from '../plan/condition.js'
import { prepare } from '../plan/query.js'
import { resolve, tagNames } from '../plan/resolve.js'
import { strictTypeOf } from '../plan/types.js'
import type { Result, ResultSeries } from '../result.js'
import type { Row } from '../run/rows.js'
import { runQuery } from '../run/run-query.js'
import { SeriesKeys } from '../run/series-key.js'
import { bucketOf, type Session, type ShardsOf } from '../sources.js'
import type { MeasurementSource, Select } from '../syntax/ast.js'

const SYSTEM_SOURCES = ['_fieldKeys', '_measurements', '_name', '_series', '_tagKey', '_tagKeys', '_tags']

function findBuckets(
  session: Session,
  { sources }: Select,
  found: Map<MeasurementSource, Bucket>,
): typeof found {
  for (const source of sources) {
    if (source.kind === 'select') findBuckets(session, source, found)
    else if (source.name === '') throw new StatementError('invalid measurement')
    else if (SYSTEM_SOURCES.some((name) => name === source.name))
      throw new NotSupported('reading a system source')
    else getOrCreate(found, source, () => bucketOf(session, source))
  }
  return found
}

function toSeries(rows: readonly Row[], columns: readonly string[]): ResultSeries[] {
  const series: (ResultSeries & { rows: Row[] })[] = []
  for (const [index, row] of rows.entries()) {
    if (row.series === rows[index - 1]?.series) series.at(-1)!.rows.push(row)
    else series.push({ name: row.series.name, tags: row.series.tags, columns, rows: [row] })
  }
  return series
}

export function runSelect(select: Select, session: Session): Result {
  const { instance } = session
  const buckets = findBuckets(session, select, new Map())
  const now = instance.now()
  const prepared = prepare(select, now)

  // Types and wildcards come from the shards in the range alone.
  const ascending = select.order !== 'DESC'
  const { first, last } = prepared.range
  const margin = prepared.interval * prepared.extraWindows
  const range = intersect(
    ALL_TIME,
    ascending ? { first: first - margin, last } : { first, last: last + margin },
  )
  const shardsOf: ShardsOf = (source) => shardsWithin(buckets.get(source)!, range.first, range.last + 1n)
  const query = resolve(prepared, shardsOf)
  for (const { expr } of query.fields) strictTypeOf(expr)

  const groupBy = sortedSet(tagNames(query.dimensions))
  const { filter, interval, intervalOffset, zone, fill, limit, offset, seriesLimit, seriesOffset } = query
  const rows = runQuery(query, {
    execution: { now, shardsOf, range, keys: new SeriesKeys(), maxRows: instance.limits.resultRows },
    ...{ first, last, filter, extras: [], groupBy, orderBy: groupBy, ascending, ordered: true },
    ...{ interval, intervalOffset, zone, fill, limit, offset, seriesLimit, seriesOffset },
  })
  const columns = [query.timeColumn, ...columnsOf(query.fields).map(({ name }) => name)]
  return { series: toSeries(rows, columns), isChunkable: true, zone }
}
