import { getOrCreate } from '@influx-orm/core/internal/util'
import { sortedEntries } from '../go/collections.js'
import { bucketById } from '../storage/catalog.js'
import { findDbrps, seesDbrp } from '../storage/dbrps.js'
import type { Instance } from '../storage/instance.js'
import type { Authorization, Bucket, Dbrp, Measurement, Shard } from '../storage/state.js'
import { StatementError } from './errors.js'
import type { MeasurementSource } from './syntax/ast.js'

/** The caller, and the database and retention policy that the request names. Either name may be empty. */
export interface Session {
  readonly instance: Instance
  readonly auth: Authorization
  readonly database: string
  readonly retentionPolicy: string
}

export type ShardsOf = (source: MeasurementSource) => readonly Shard[]

/** The mappings that the token sees. They are always those of its own org, whatever the URL says. */
export function visibleDbrps({ instance, auth }: Session, filter: Partial<Dbrp>): Dbrp[] {
  return findDbrps(instance, { ...filter, orgID: auth.orgID }).filter((dbrp) => seesDbrp(auth, dbrp))
}

export function databaseName(session: Session, given?: string): string {
  const database = given || session.database
  if (!database) throw new StatementError('database name required')
  return database
}

export function bucketOf(
  session: Session,
  source: Pick<MeasurementSource, 'database' | 'retentionPolicy'>,
): Bucket {
  const database = databaseName(session, source.database)
  const dbrps = visibleDbrps(session, { database })
  if (dbrps.length === 0) throw new StatementError(`database not found: ${database}`)
  const retentionPolicy =
    source.retentionPolicy || session.retentionPolicy || dbrps.find((dbrp) => dbrp.default)?.retentionPolicy
  if (!retentionPolicy) throw new StatementError(`default retention policy not set for: ${database}`)
  const [dbrp] = visibleDbrps(session, { database, retentionPolicy })
  if (!dbrp) throw new StatementError(`retention policy not found: ${retentionPolicy}`)
  return bucketById(session.instance, dbrp.bucketID)
}

export function names({ name }: Pick<MeasurementSource, 'name'>, measurement: string): boolean {
  return typeof name === 'string' ? name === measurement : name.test(measurement)
}

/** The measurements that pass a test, sorted by name, each with its part in every shard that has it. */
export function measurementsIn(
  shards: readonly Shard[],
  wanted: (name: string) => boolean,
): [string, Measurement[]][] {
  const found = new Map<string, Measurement[]>()
  for (const shard of shards) {
    for (const [name, part] of shard.measurements)
      if (wanted(name)) getOrCreate(found, name, () => []).push(part)
  }
  return sortedEntries(found)
}

export function measurementsOf(
  source: MeasurementSource,
  shards: readonly Shard[],
): [string, Measurement[]][] {
  return measurementsIn(shards, (name) => names(source, name))
}
