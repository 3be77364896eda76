import { splitBucket } from '../config/buckets.js'
import type { CallOptions } from '../config/options.js'
import type { Connection } from '../connection.js'
import { QueryError } from '../errors.js'
import type { Parameters } from '../http/parameters.js'
import { queryInfluxQl } from '../influxql/query.js'

/** A bucket of InfluxDB 2, as its API lists it. */
export interface Bucket {
  readonly id: string
  readonly orgID: string
  readonly name: string
  readonly retentionRules?: readonly { readonly shardGroupDurationSeconds?: number }[]
}

interface Mapping {
  readonly bucketID: string
  readonly retention_policy: string
  readonly default: boolean
}

const PAGE = 100
const MAX_PAGES = 100
const ID = /^[\da-f]{16}$/

/** Looks up the buckets of InfluxDB 2, and the DBRP mappings by which its 1.x routes find them. */
export class BucketDirectory {
  constructor(
    private readonly connection: Connection,
    private readonly call: CallOptions,
  ) {}

  /** The bucket of this name in the client's org. */
  async named(name: string): Promise<Bucket | undefined> {
    const { org = '' } = this.connection.settings
    return (
      await this.#list<Bucket>('buckets', 'buckets', { name, [ID.test(org) ? 'orgID' : 'org']: org })
    )[0]
  }

  /** The ids of the buckets that a `database/policy` is mapped to in one org. */
  async mappedIn(orgID: string, name: string): Promise<string[]> {
    const { db, rp } = splitBucket(name)
    const mappings = await this.#list<Mapping>('dbrps', 'content', { orgID, db })
    const used = mappings.filter((mapping) =>
      rp === undefined ? mapping.default : mapping.retention_policy === rp,
    )
    return [...new Set(used.map(({ bucketID }) => bucketID))]
  }

  /**
   * The bucket that a name refers to on the 1.x routes, or `undefined` if that is uncertain.
   *
   * Those routes use a DBRP mapping in the token's own org, and no route reports which org that is. So the
   * name must map to exactly one bucket across all orgs that the token can read, and an InfluxQL query must
   * find it.
   */
  async resolveV1Name(name: string): Promise<Bucket | undefined> {
    const buckets = await this.#readableBuckets()
    const ids: string[] = []
    for (const org of new Set(buckets.map(({ orgID }) => orgID)))
      ids.push(...(await this.mappedIn(org, name)))
    if (ids.length !== 1) return undefined
    try {
      const once = { ...this.call, bucket: name, retry: { maxRetries: 0 } }
      await queryInfluxQl(this.connection, 'SELECT v FROM "influx-orm probe" LIMIT 1', once).toArray()
    } catch (error) {
      if (error instanceof QueryError && error.code === 'not_found') return undefined
      throw error
    }
    return buckets.find(({ id }) => id === ids[0])
  }

  /** All buckets that the token can read, or none if there are too many to list. */
  async #readableBuckets(): Promise<Bucket[]> {
    const all: Bucket[] = []
    for (let page = 0; page < MAX_PAGES; page++) {
      const buckets = await this.#list<Bucket>('buckets', 'buckets', { limit: PAGE, offset: page * PAGE })
      all.push(...buckets)
      if (buckets.length < PAGE) return all
    }
    return []
  }

  async #list<Item>(path: string, key: string, query: Parameters): Promise<Item[]> {
    const response = await this.connection.transport.json({
      ...this.call,
      method: 'GET',
      path: `/api/v2/${path}`,
      query,
    })
    const items = (response as Record<string, unknown> | undefined)?.[key]
    return Array.isArray(items) ? (items as Item[]) : []
  }
}
