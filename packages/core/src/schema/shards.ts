import type { Connection } from '../connection.js'
import { queryFlux } from '../flux/query.js'
import { flux, type FluxFragment } from '../flux/template.js'
import type { ColumnType } from '../result/plan.js'
import type { ReadOptions } from '../result/statement.js'
import { floorDiv, MAX_TIME } from '../time/instant.js'
import { ALL_TIME, overlap, type Span } from '../time/span.js'
import { instant } from '../values/typed-values.js'
import { shardDurationOf } from './routing.js'

// A field can have a different type in each shard. Flux silently stops reading a series at the first shard
// where its type changes. So the types are looked up shard by shard.

/** Shards are aligned to the first day of the year 1. */
const YEAR_ONE = -62_135_596_800_000_000_000n
const SHARDS_PER_REQUEST = 50n

/** The fields that have values in one shard, with their types. */
export interface ShardTypes extends Span {
  readonly types: ReadonlyMap<string, ColumnType>
}

/** Selects the values whose types are looked up. */
export interface TypeLookup {
  readonly connection: Connection
  readonly bucket: string
  /** A `filter` step that the storage engine can push down. */
  readonly filter: FluxFragment
  readonly options: ReadOptions
}

/** The first steps of a Flux query. */
export function fluxRange(bucket: string, { start, stop }: Span): FluxFragment {
  const range = flux`start: ${instant(start)}, stop: ${instant(stop > MAX_TIME ? MAX_TIME : stop)}`
  return flux`from(bucket: ${bucket})\n  |> range(${range})`
}

/**
 * The steps to put before a `count`, `sum` or `mean` over a whole span. If the span ends at or before 1970,
 * InfluxDB 2.9's storage engine returns endless rows for them, so add a step that prevents the pushdown.
 */
export function preventAggregatePushdown({ stop }: Span): FluxFragment {
  return stop > 0n ? flux`` : flux`\n  |> drop(columns: ["_measurement"])`
}

/** The span from the first value to the last, or `undefined` if there are no values. */
async function extentOf(
  { connection, bucket, filter, options }: TypeLookup,
  span: Span,
): Promise<Span | undefined> {
  const values = flux`${fluxRange(bucket, span)} |> ${filter}`
  const script = flux`${values} |> first() |> keep(columns: ["_time"]) |> min(column: "_time") |> yield(name: "first")
${values} |> last() |> keep(columns: ["_time"]) |> max(column: "_time") |> yield(name: "last")`
  const rows = await queryFlux<{ result: string; _time: bigint }>(connection, script, {
    ...options,
    times: 'bigint',
  }).toArray()
  const timeOf = (name: string): bigint | undefined => rows.find(({ result }) => result === name)?._time
  const [first, last] = [timeOf('first'), timeOf('last')]
  if (first === undefined && last === undefined) return undefined
  return { start: first ?? span.start, stop: last === undefined ? span.stop : last + 1n }
}

async function typesIn(
  { connection, bucket, filter, options }: TypeLookup,
  shards: Span[],
): Promise<ShardTypes[]> {
  const streams = shards.map(
    (shard, index) =>
      flux`${fluxRange(bucket, shard)} |> ${filter} |> first() |> keep(columns: ["_field", "_value"]) |> limit(n: 1) |> yield(name: ${String(index)})`,
  )
  const found = shards.map((shard) => ({ ...shard, types: new Map<string, ColumnType>() }))
  const tables = queryFlux(connection, flux.join(streams, '\n'), options).tables()
  for await (const { result, groupKey, columns } of tables) {
    const { type } = columns.find(({ name }) => name === '_value')!
    found[Number(result)]!.types.set(groupKey._field as string, type)
  }
  return found
}

/** The index of the first shard that a span overlaps, and how many it overlaps. */
function shardsOf({ start, stop }: Span, duration: bigint): { first: bigint; count: bigint } {
  const first = floorDiv(start - YEAR_ONE, duration)
  return { first, count: floorDiv(stop - 1n - YEAR_ONE, duration) - first + 1n }
}

/**
 * Whether a span lies within one shard, so that each field has one type. Also true if the shard duration is
 * unknown.
 */
export async function isOneShard({ connection, bucket, options }: TypeLookup, span: Span): Promise<boolean> {
  const duration = await shardDurationOf(connection, bucket, options)
  return duration === undefined || shardsOf(span, duration).count === 1n
}

/**
 * Yields the field types of each shard that a span overlaps, in `order`, one request at a time. Long gaps are
 * skipped. Whole shards are checked, since a value outside the span also determines the type of its series.
 */
export async function* typesByShard(
  lookup: TypeLookup,
  span: Span,
  order: 'asc' | 'desc',
): AsyncGenerator<{ shards: ShardTypes[]; isLast: boolean }, void> {
  const duration = await shardDurationOf(lookup.connection, lookup.bucket, lookup.options)
  if (duration === undefined) {
    yield { shards: await typesIn(lookup, [span]), isLast: true }
    return
  }
  const shard = (index: bigint): Span =>
    overlap(ALL_TIME, { start: YEAR_ONE + index * duration, stop: YEAR_ONE + (index + 1n) * duration })
  const touched = shardsOf(span, duration)
  let rest = { start: shard(touched.first).start, stop: shard(touched.first + touched.count - 1n).stop }
  for (;;) {
    const extent = shardsOf(rest, duration).count > 3n ? await extentOf(lookup, rest) : rest
    if (!extent) return
    const { first, count } = shardsOf(extent, duration)
    const taken = count < SHARDS_PER_REQUEST ? count : SHARDS_PER_REQUEST
    const shards = Array.from({ length: Number(taken) }, (_, step) =>
      shard(order === 'asc' ? first + BigInt(step) : first + count - 1n - BigInt(step)),
    )
    yield { shards: await typesIn(lookup, shards), isLast: taken === count }
    if (taken === count) return
    const last = shards.at(-1)!
    rest = order === 'asc' ? { start: last.stop, stop: rest.stop } : { start: rest.start, stop: last.start }
  }
}
