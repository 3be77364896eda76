import { NotSupported } from '../../api-error.js'
import { sortedEntries, sortedSet } from '../../go/collections.js'
import { bucketById } from '../../storage/catalog.js'
import { compareTags } from '../../storage/read.js'
import { shardsWithin } from '../../storage/shards.js'
import type { Measurement, Series, Shard, Tags } from '../../storage/state.js'
import { StatementError } from '../errors.js'
import { isTime, splitCondition } from '../plan/condition.js'
import type { Result, ResultSeries } from '../result.js'
import { bucketOf, databaseName, measurementsIn, names, type Session, visibleDbrps } from '../sources.js'
import { type Cardinality, type Expr, findNode, type Paging, type Show } from '../syntax/ast.js'
import type { Value } from '../values.js'
import { indexFilter, toTagTest } from './index-filter.js'

export function table(
  name: string | undefined,
  columns: string[],
  rows: readonly (readonly Value[])[],
): ResultSeries {
  return { name, columns, rows: rows.map((values) => ({ values })) }
}

/** The tables, each cut to a page, without those that are then empty. */
export function paged(tables: readonly ResultSeries[], { limit, offset }: Paging): ResultSeries[] {
  return tables
    .map((series) => ({ ...series, rows: series.rows.slice(offset, limit > 0 ? offset + limit : undefined) }))
    .filter(({ rows }) => rows.length > 0)
}

/** The measurements that a statement asks for. */
export function chosen({ sources }: Show | Cardinality, shards: readonly Shard[]): [string, Measurement[]][] {
  return measurementsIn(
    shards,
    (name) => sources.length === 0 || sources.some((source) => names(source, name)),
  )
}

export function namedShards(show: Show | Cardinality, session: Session): readonly Shard[] {
  const sources = show.sources.length > 0 ? show.sources : [{ database: undefined }]
  const buckets = new Set(
    sources.map((source) => bucketOf(session, { ...source, database: source.database || show.database })),
  )
  if (buckets.size > 1) throw new NotSupported(`SHOW ${show.what} over several buckets`)
  return [...buckets][0]!.shards
}

/** The series of each measurement in the shards of the range, by key, that pass the condition on tags. */
export function matchingSeries(
  show: Show | Cardinality,
  filter: Expr | undefined,
  shards: readonly Shard[],
): [string, Map<string, Series>][] {
  const passes = indexFilter(filter, `SHOW ${show.what}`)
  return chosen(show, shards).map(([name, parts]) => [
    name,
    new Map(parts.flatMap((part) => [...part.series].filter(([, { tags }]) => passes(part, tags)))),
  ])
}

/** The tags that the index has seen, also those of series that have been deleted. */
function indexedTags(parts: readonly Measurement[]): Tags {
  return parts.flatMap(({ tagValues }) =>
    [...tagValues].flatMap(([key, values]) => [...values].map((value) => [key, value] as const)),
  )
}

/** All the tags of each measurement. These statements read the default policy, whatever the request names. */
function tagsByMeasurement(show: Show, session: Session): [string, Tags][] {
  const database = databaseName(session, show.database)
  const [dbrp] = visibleDbrps(session, { database, default: true })
  if (!dbrp) throw new StatementError(`default retention policy not set for: ${database}`)
  const { range, filter } = splitCondition(show.where, { now: session.instance.now() })
  const shards = shardsWithin(bucketById(session.instance, dbrp.bucketID), range.first, range.last + 1n)
  if (!filter) return chosen(show, shards).map(([name, parts]) => [name, indexedTags(parts)])
  return matchingSeries(show, filter, shards).map(([name, series]) => [
    name,
    [...series.values()].flatMap(({ tags }) => tags),
  ])
}

/** Here a comparison is about all of a measurement's values of a tag, not about one series. */
function hasTags(condition: Expr, parts: readonly Measurement[]): boolean {
  if (condition.kind === 'paren') return hasTags(condition.inner, parts)
  if (condition.kind === 'logical') {
    const results = condition.operands.map((operand) => hasTags(operand, parts))
    return condition.op === 'OR' ? results.includes(true) : !results.includes(false)
  }
  const test = toTagTest(condition, 'SHOW MEASUREMENTS')
  const values = parts.flatMap(({ tagValues }) => [...(tagValues.get(test.key) ?? [])])
  return values.length > 0 && values.some((value) => test.matches(value)) !== test.isNegated
}

const STATEMENTS: Readonly<Record<Show['what'], (show: Show, session: Session) => ResultSeries[]>> = {
  DATABASES(_, session) {
    const databases = new Set(visibleDbrps(session, {}).map((dbrp) => dbrp.database))
    return [
      table(
        'databases',
        ['name'],
        [...databases].map((name) => [name]),
      ),
    ]
  },

  'RETENTION POLICIES'(show, session) {
    const dbrps = visibleDbrps(session, { database: databaseName(session, show.database) })
    // The server gives these durations for every bucket.
    const rows = dbrps.map((dbrp) => [dbrp.retentionPolicy, '0s', '168h0m0s', 1, dbrp.default])
    return [table(undefined, ['name', 'duration', 'shardGroupDuration', 'replicaN', 'default'], rows)]
  },

  MEASUREMENTS(show, session) {
    const { where } = show
    if (where && findNode(where, isTime))
      throw new StatementError("SHOW MEASUREMENTS doesn't support time in WHERE clause")
    const dbrps = visibleDbrps(session, { database: databaseName(session, show.database), default: true })
    const shards = dbrps.flatMap((dbrp) => bucketById(session.instance, dbrp.bucketID).shards)
    const rows = chosen(show, shards).flatMap(([name, parts]) =>
      !where || hasTags(where, parts) ? [[name]] : [],
    )
    return paged([table('measurements', ['name'], rows)], show)
  },

  SERIES(show, session) {
    if (show.where && findNode(show.where, isTime))
      throw new NotSupported('a condition on time in SHOW SERIES')
    const rows = matchingSeries(show, show.where, namedShards(show, session)).flatMap(([, series]) =>
      [...series].sort(([, a], [, b]) => compareTags(a.tags, b.tags)).map(([key]) => [key]),
    )
    return paged([table(undefined, ['key'], rows)], show)
  },

  'FIELD KEYS'(show, session) {
    const tables = chosen(show, namedShards(show, session)).map(([name, parts]) => {
      const pairs = new Map(
        parts.flatMap(({ fieldTypes }) => [...fieldTypes].map((pair) => [pair.join('\0'), pair])),
      )
      return table(
        name,
        ['fieldKey', 'fieldType'],
        sortedEntries(pairs).map(([, pair]) => pair),
      )
    })
    return paged(tables, show)
  },

  'TAG KEYS'(show, session) {
    const tables = tagsByMeasurement(show, session).map(([name, tags]) =>
      table(
        name,
        ['tagKey'],
        sortedSet(tags.map(([key]) => key)).map((key) => [key]),
      ),
    )
    return paged(tables, show)
  },

  'TAG VALUES'(show, session) {
    const tables = tagsByMeasurement(show, session).map(([name, tags]) => {
      const pairs = new Map(tags.filter(([key]) => show.wantsKey!(key)).map((tag) => [tag.join('\0'), tag]))
      return table(
        name,
        ['key', 'value'],
        sortedEntries(pairs).map(([, pair]) => pair),
      )
    })
    return paged(tables, show)
  },
}

export function runShow(show: Show, session: Session): Result {
  return {
    series: STATEMENTS[show.what](show, session),
    isChunkable: show.what === 'SERIES' || show.what === 'FIELD KEYS',
  }
}
