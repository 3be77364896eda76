import { getOrCreate } from '../collections.js'
import { splitBucket } from '../config/buckets.js'
import type { CallOptions } from '../config/options.js'
import type { Connection } from '../connection.js'
import { HttpError, QueryError } from '../errors.js'
import { unlessAborted } from '../http/abort.js'
import type { Parameters } from '../http/parameters.js'
import { withRetries } from '../http/retry.js'
import { queryInfluxQl } from '../influxql/query.js'
import type { ReadOptions } from '../result/statement.js'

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

/** Statuses by which a server says that it will not tell. Any other failure may pass, and decides nothing. */
const REFUSALS = [400, 403, 404, 405, 501]

const choices = new WeakMap<Connection, Map<string, Promise<ReadLanguage | undefined>>>()

/** Asks one server where a bucket's name leads. */
class Inquiry {
  constructor(
    private readonly connection: Connection,
    private readonly name: string,
    private readonly call: Pick<CallOptions, 'timeout'>,
  ) {}

  /** `undefined` means that there is no such bucket, yet. */
  async choose(): Promise<ReadLanguage | undefined> {
    const { org, database } = this.connection.settings
    // The 1.x write route follows the same mappings as InfluxQL does.
    if (database !== undefined || !org || (await this.connection.generation(this.call)) !== 2)
      return 'influxql'
    try {
      const [bucket] = await this.#list<Bucket>('buckets', 'buckets', {
        name: this.name,
        [ID.test(org) ? 'orgID' : 'org']: org,
      })
      return bucket && ((await this.#influxQlReaches(bucket)) ? 'influxql' : 'flux')
    } catch (error) {
      if (error instanceof QueryError && error.code === 'not_found') return 'flux'
      if (!(error instanceof HttpError) || !REFUSALS.includes(error.status)) throw error
      return error.status === 404 && /^(bucket|organization)/.test(error.reason) ? undefined : 'flux'
    }
  }

  /**
   * InfluxQL finds its database through a mapping in the token's own org, and no route says which org that is.
   * So the name must lead to this bucket in its org, lead nowhere in any other, and then be found.
   */
  async #influxQlReaches(bucket: Bucket): Promise<boolean> {
    const { db, rp } = splitBucket(this.name)
    const mappingsIn = (orgID: string): Promise<Mapping[]> => this.#list('dbrps', 'content', { orgID, db })
    const used = (await mappingsIn(bucket.orgID)).filter((mapping) =>
      rp === undefined ? mapping.default : mapping.retention_policy === rp,
    )
    if (used.length === 0 || used.some((mapping) => mapping.bucketID !== bucket.id)) return false

    const orgs = await this.#readableOrgs()
    if (!orgs) return false
    for (const org of orgs) if (org !== bucket.orgID && (await mappingsIn(org)).length > 0) return false
    const once = { ...this.call, bucket: this.name, retry: { maxRetries: 0 } }
    await queryInfluxQl(this.connection, 'SELECT v FROM "influx-orm probe" LIMIT 1', once).toArray()
    return true
  }

  /** The orgs of all buckets that the token can read, or `undefined` if there are too many to list. */
  async #readableOrgs(): Promise<Set<string> | undefined> {
    const orgs = new Set<string>()
    for (let page = 0; page < MAX_PAGES; page++) {
      const buckets = await this.#list<Bucket>('buckets', 'buckets', { limit: PAGE, offset: page * PAGE })
      for (const { orgID } of buckets) orgs.add(orgID)
      if (buckets.length < PAGE) return orgs
    }
    return undefined
  }

  async #list<Item>(path: string, key: string, query: Parameters): Promise<Item[]> {
    const answer = await this.connection.transport.json({
      ...this.call,
      method: 'GET',
      path: `/api/v2/${path}`,
      query,
    })
    const items = (answer as Record<string, unknown> | undefined)?.[key]
    return Array.isArray(items) ? (items as Item[]) : []
  }
}

/** InfluxQL where it is sure to read the very bucket that writes go to, and otherwise Flux. Found out once. */
export async function languageFor(
  connection: Connection,
  bucket: string,
  { signal, timeout, retry }: ReadOptions,
): Promise<ReadLanguage> {
  const known = getOrCreate(choices, connection, () => new Map())
  const choice = getOrCreate(known, bucket, () => {
    // Other calls share the answer, so one call's signal must not end it.
    const inquiry = new Inquiry(connection, bucket, { timeout })
    const answer = withRetries(connection.retryPolicy(retry), undefined, () => inquiry.choose())
    const forget = (): boolean => known.delete(bucket)
    answer.then((language) => language ?? forget(), forget)
    return answer
  })
  // Flux finds a bucket by its org and name, so its error is the one that names a missing bucket rightly.
  return (await unlessAborted(choice, signal)) ?? 'flux'
}
