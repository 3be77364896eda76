import { bucketById } from '../../storage/catalog.js'
import { deletePoints } from '../../storage/delete.js'
import { allows, bucketResource } from '../../storage/permissions.js'
import type { Bucket, Dbrp } from '../../storage/state.js'
import { StatementError } from '../errors.js'
import { ALL_TIME, splitCondition } from '../plan/condition.js'
import type { Result } from '../result.js'
import { measurementsIn, names, type Session, visibleDbrps } from '../sources.js'
import type { Delete } from '../syntax/ast.js'
import { indexFilter } from './index-filter.js'

/** A deletion that succeeds has no result at all. */
function inEachBucket(
  session: Session,
  dbrps: readonly Dbrp[],
  action: (bucket: Bucket) => void,
): Result | undefined {
  for (const { bucketID } of dbrps) {
    const bucket = bucketById(session.instance, bucketID)
    if (!allows(session.auth, 'write', bucketResource(bucket))) return { error: 'insufficient permissions' }
    action(bucket)
  }
  return undefined
}

export function runDelete({ sources, where }: Delete, session: Session): Result | undefined {
  const { database } = session
  const retentionPolicy = sources[0]?.retentionPolicy ?? ''
  const dbrps = visibleDbrps(session, {
    database,
    ...(retentionPolicy ? { retentionPolicy } : { default: true }),
  })
  if (dbrps.length === 0) {
    throw new StatementError(
      `no dbrp mappings found: db=${database}, rp=${retentionPolicy}, please check to make sure db and rp exist`,
    )
  }
  const { range, filter } = splitCondition(where, { now: session.instance.now() })
  const passes = indexFilter(filter, 'DELETE')
  const isNamed = (name: string): boolean =>
    sources.length === 0 || sources.some((source) => names(source, name))
  return inEachBucket(session, dbrps, (bucket) => {
    // Decided before anything is deleted, since the condition may still be rejected.
    const parts = measurementsIn(bucket.shards, isNamed).flatMap(([, inShards]) => inShards)
    const doomed = new Set(
      parts.flatMap((part) =>
        [...part.series.values()].map(({ tags }) => tags).filter((tags) => passes(part, tags)),
      ),
    )
    deletePoints(bucket, range.first, range.last, (name, tags) => isNamed(name) && doomed.has(tags))
  })
}

export function dropMeasurement(measurement: string, session: Session): Result | undefined {
  return inEachBucket(session, visibleDbrps(session, { database: session.database }), (bucket) =>
    deletePoints(bucket, ALL_TIME.first, ALL_TIME.last, (name) => name === measurement),
  )
}
