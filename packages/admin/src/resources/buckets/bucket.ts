import type { CallOptions } from '@influx-orm/core'
import { checkKeys, invalid, nonEmptyText } from '@influx-orm/core/internal/util'
import { difference, type Difference } from '../common/difference.js'
import { DAY, formatSeconds, HOUR, toSeconds } from '../common/durations.js'
import { optionalName, optionalText } from '../common/input.js'
import type { Label } from '../labels.js'
import { attachedDifferences, labelNames } from '../links.js'

/** A bucket, or on InfluxDB 1 and 3 a database. */
export interface Bucket {
  /** A database's id is its name on the server. */
  readonly id: string
  readonly name: string
  /** How long points are kept, such as `30d`, or `forever`. */
  readonly retention: string
  /** The time that one shard spans. InfluxDB 3 and Cloud have none. */
  readonly shardDuration: string | undefined
  readonly description: string
  readonly labels: readonly Label[]
  /** Whether it is a system bucket, such as `_tasks`, `_monitoring` or `_internal`. */
  readonly isSystem: boolean
  /** `undefined` for a database. */
  readonly orgID: string | undefined
  /** `undefined` for a database. */
  readonly createdAt: Date | undefined
}

export interface BucketSpec {
  /** On InfluxDB 1, a database or `database/policy`. */
  name: string
  /** A duration of at least an hour such as `'30d'`, or `'forever'`, which a new bucket gets by default. */
  retention?: string
  /** By default the server's choice for the retention. InfluxDB 3 ignores it. */
  shardDuration?: string
  /** Ignored on InfluxDB 1 and 3. */
  description?: string
  /** Labels to attach, by name. Missing labels are created. Ignored on InfluxDB 1 and 3. */
  labels?: readonly string[]
}

export interface RetentionOptions extends CallOptions {
  /** Allows shortening a retention, which makes the server delete the older points. */
  allowShorterRetention?: boolean
}

/** A validated spec. Durations are in seconds, and a retention of 0 means forever. */
export interface BucketSettings {
  readonly name?: string
  readonly retention?: number
  readonly shard?: number
  readonly description?: string
}

/** Bucket operations for one major version of InfluxDB. */
export interface BucketStore {
  /** The properties of a spec that this version does not support. */
  readonly ignores: readonly (keyof BucketSpec)[]
  all(options: CallOptions): Promise<Bucket[]>
  named(name: string, options: CallOptions): Promise<Bucket | undefined>
  byId(id: string, options: CallOptions): Promise<Bucket | undefined>
  create(name: string, settings: BucketSettings, options: CallOptions): Promise<Bucket>
  update(bucket: Bucket, settings: BucketSettings, options: CallOptions): Promise<Bucket>
  remove(bucket: Bucket, options: CallOptions): Promise<unknown>
}

export function retentionSeconds(retention: unknown): number {
  return retention === 'forever' ? 0 : toSeconds(retention, 'retention', HOUR)
}

export function formatRetention(seconds: number): string {
  return seconds === 0 ? 'forever' : formatSeconds(seconds)
}

/** Represents a database as a bucket. */
export function databaseAsBucket(name: string, retention: number, shard?: number): Bucket {
  return {
    id: name,
    name,
    retention: formatRetention(retention),
    shardDuration: shard ? formatSeconds(shard) : undefined,
    description: '',
    labels: [],
    isSystem: name === '_internal',
    orgID: undefined,
    createdAt: undefined,
  }
}

export function toBucketSettings(spec: Partial<BucketSpec>): BucketSettings {
  checkKeys(spec, ['name', 'retention', 'shardDuration', 'description', 'labels'], 'a bucket')
  labelNames(spec.labels)
  const retention = spec.retention === undefined ? undefined : retentionSeconds(spec.retention)
  const shard =
    spec.shardDuration === undefined ? undefined : toSeconds(spec.shardDuration, 'shardDuration', HOUR)
  if (retention && shard && shard > retention)
    throw invalid('shardDuration', 'must not exceed the retention.')
  const description = optionalText(spec.description, 'description')
  return { name: optionalName(spec.name), retention, shard, description }
}

export function checkBucketSpec(spec: BucketSpec): void {
  toBucketSettings(spec)
  nonEmptyText(spec.name, 'name')
}

export function isShorter(bucket: Bucket, { retention }: Partial<BucketSpec>): boolean {
  const wanted = retention === undefined ? 0 : retentionSeconds(retention)
  return wanted > 0 && (bucket.retention === 'forever' || wanted < toSeconds(bucket.retention, 'retention'))
}

/**
 * Servers reject a retention shorter than the shard duration. In that case, this resets the shard duration to the
 * server's default for the new retention.
 */
export function withFittingShards(bucket: Bucket, settings: BucketSettings): BucketSettings {
  const { retention, shard } = settings
  const current = toSeconds(bucket.shardDuration ?? '0s', 'shardDuration')
  if (!retention || shard || current <= retention) return settings
  return { ...settings, shard: retention >= 180 * DAY ? 7 * DAY : retention >= 2 * DAY ? DAY : HOUR }
}

export function bucketDifferences(bucket: Bucket, spec: BucketSpec): Difference[] {
  const { retention, shard, description } = toBucketSettings(spec)
  const shardDuration = shard && bucket.shardDuration ? formatSeconds(shard) : undefined
  return [
    ...difference(
      'retention',
      bucket.retention,
      retention === undefined ? undefined : formatRetention(retention),
    ),
    ...difference('shardDuration', bucket.shardDuration ?? '', shardDuration),
    ...difference('description', bucket.description, description),
    ...attachedDifferences(bucket.labels, spec.labels),
  ]
}
