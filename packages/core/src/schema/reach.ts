import { getOrCreate } from '../collections.js'
import type { CallOptions } from '../config/options.js'
import { splitBucket } from '../config/buckets.js'
import type { Connection } from '../connection.js'
import { HttpError, QueryError } from '../errors.js'
import { unlessAborted } from '../http/abort.js'
import { isPassing, withRetries } from '../http/retry.js'
import type { Parameters } from '../http/parameters.js'
import { queryInfluxQl } from '../influxql/query.js'

/** A language in which a bucket can be read. */
export type ReadLanguage = 'influxql' | 'flux'

interface Bucket {
  readonly id: string
  readonly orgID: string
}

interface Mapping {
  readonly bucketID: string
  readonly retention_policy: string
  readonly default: boolean
}

const PAGE = 100
const MAX_PAGES = 100
const ID = /^[\da-f]{16}$/

const choices = new WeakMap<Connection, Map<string, Promise<ReadLanguage | undefined>>>()

async function list<Item>(
  connection: Connection,
  path: string,
  key: string,
  query: Parameters,
): Promise<Item[]> {
  const answer = await connection.transport.json({ method: 'GET', path: `/api/v2/${path}`, query })
  const items = (answer as Record<string, unknown> | undefined)?.[key]
  return Array.isArray(items) ? (items as Item[]) : []
}

/** The orgs of all buckets that the token can read, or `undefined` if there are too many to list. */
async function readableOrgs(connection: Connection): Promise<Set<string> | undefined> {
  const orgs = new Set<string>()
  for (let page = 0; page < MAX_PAGES; page++) {
    const buckets = await list<Bucket>(connection, 'buckets', 'buckets', { limit: PAGE, offset: page * PAGE })
    for (const { orgID } of buckets) orgs.add(orgID)
    if (buckets.length < PAGE) return orgs
  }
  return undefined
}

/**
 * InfluxQL finds its database through a mapping in the token's own org, and no route says which org that is.
 * So the name must lead to this bucket in its org, lead nowhere in any other, and then be found.
 */
async function influxQlReaches(connection: Connection, name: string, bucket: Bucket): Promise<boolean> {
  const { db, rp } = splitBucket(name)
  const mappingsIn = (orgID: string): Promise<Mapping[]> =>
    list(connection, 'dbrps', 'content', { orgID, db })
  const used = (await mappingsIn(bucket.orgID)).filter((mapping) =>
    rp === undefined ? mapping.default : mapping.retention_policy === rp,
  )
  if (used.length === 0 || used.some((mapping) => mapping.bucketID !== bucket.id)) return false

  const orgs = await readableOrgs(connection)
  if (!orgs) return false
  for (const org of orgs) if (org !== bucket.orgID && (await mappingsIn(org)).length > 0) return false
  await queryInfluxQl(connection, 'SELECT v FROM "influx-orm probe" LIMIT 1', {
    bucket: name,
    retry: { maxRetries: 0 },
  }).toArray()
  return true
}

/** `undefined` means that there is no such bucket, yet. */
async function choose(connection: Connection, name: string): Promise<ReadLanguage | undefined> {
  const { org, database } = connection.settings
  // The 1.x write route follows the same mappings as InfluxQL does.
  if (database !== undefined || !org || (await connection.generation()) !== 2) return 'influxql'
  try {
    const [bucket] = await list<Bucket>(connection, 'buckets', 'buckets', {
      name,
      [ID.test(org) ? 'orgID' : 'org']: org,
    })
    if (!bucket) return undefined
    return (await influxQlReaches(connection, name, bucket)) ? 'influxql' : 'flux'
  } catch (error) {
    if (error instanceof QueryError) return 'flux'
    if (!(error instanceof HttpError) || error.status === 401 || isPassing(error)) throw error
    return error.status === 404 && /^(bucket|organization)/.test(error.reason) ? undefined : 'flux'
  }
}

/** InfluxQL where it is sure to read the very bucket that writes go to, and otherwise Flux. Found out once. */
export async function languageFor(
  connection: Connection,
  bucket: string,
  call: CallOptions,
): Promise<ReadLanguage> {
  const known = getOrCreate(choices, connection, () => new Map())
  let choice = known.get(bucket)
  if (!choice) {
    choice = withRetries(connection.retryPolicy(), undefined, () => choose(connection, bucket))
    known.set(bucket, choice)
    const forget = (): boolean => known.delete(bucket)
    choice.then((language) => language ?? forget(), forget)
  }
  // Flux finds a bucket by its org and name, so its error is the one that names a missing bucket rightly.
  return (await unlessAborted(choice, call.signal)) ?? 'flux'
}
