import { InfluxError, ValidationError, type CallOptions } from '@influx-orm/core'
import { splitBucket } from '@influx-orm/core/internal/client'
import { checkKeys, excerpt, nonEmptyText } from '@influx-orm/core/internal/util'
import type { Schemas } from '../api/types.js'
import { Buckets } from './buckets/buckets.js'
import { Collection } from './common/collection.js'
import { ignoring } from './common/errors.js'
import { flag, optionalName } from './common/input.js'
import type { Ref } from './common/resource.js'

/** Maps a database and retention policy of the 1.x API to a bucket. */
export interface Dbrp {
  readonly id: string
  readonly orgID: string
  readonly database: string
  readonly retentionPolicy: string
  readonly bucketID: string
  /** Whether it serves requests that name the database alone. */
  readonly isDefault: boolean
  /** Whether the server derives it from the bucket's name. Then it cannot be changed or deleted. */
  readonly isVirtual: boolean
}

export interface DbrpSpec {
  database: string
  /** By default `autogen`. */
  retentionPolicy?: string
  bucket: Ref
  /** The first mapping of a database is always its default. */
  isDefault?: boolean
}

const SETTLING_ROUNDS = 10

function toDbrp(dbrp: Schemas['DBRP']): Dbrp {
  const { id, orgID, database, retention_policy: retentionPolicy, bucketID } = dbrp
  return {
    id,
    orgID,
    database,
    retentionPolicy,
    bucketID,
    isDefault: dbrp.default,
    isVirtual: !!dbrp.virtual,
  }
}

function checkNotVirtual(dbrp: Dbrp): Dbrp {
  if (!dbrp.isVirtual) return dbrp
  throw new ValidationError(
    `The mapping of ${excerpt(dbrp.database)} comes from a bucket's name. Create a mapping to override it.`,
  )
}

/** The DBRP mappings of an org. They are found by id, by `database/policy`, or by `database` for its default. */
export class Dbrps extends Collection<Dbrp> {
  protected readonly kind = 'mapping'

  /** Creates a mapping. Throws `conflict` if the database and retention policy are already mapped. */
  async create(spec: DbrpSpec, options: CallOptions = {}): Promise<Dbrp> {
    return toDbrp(await this.context.api.postDBRP({ ...options, body: await this.#body(spec, options) }))
  }

  /**
   * Creates the mapping if it is missing. Throws `conflict` if it already maps to another bucket.
   *
   * @example
   * ```ts
   * await admin.dbrps.ensure({ database: 'telegraf', bucket: 'raw' })
   * ```
   */
  async ensure(spec: DbrpSpec, options: CallOptions = {}): Promise<Dbrp> {
    const body = await this.#body(spec, options)
    const name = `${body.database}/${body.retention_policy}`
    if ((await this.#stored(name, options)).length === 0) {
      await this.context.api.postDBRP({ ...options, body }).catch(ignoring('conflict'))
    }
    // The server's check for duplicates is not atomic, so concurrent calls can all succeed. Keep the oldest.
    for (let round = 0; round < SETTLING_ROUNDS; round++) {
      const [dbrp, ...duplicates] = await this.#stored(name, options)
      const own = duplicates.filter(({ bucketID }) => bucketID === body.bucketID)
      for (const duplicate of own) await this.remove(duplicate, options).catch(ignoring('not_found'))
      if (dbrp?.bucketID !== body.bucketID) break
      if (own.length > 0) continue
      if (dbrp.isDefault || !body.default) return dbrp
      await this.update(dbrp, { isDefault: true }, options).catch(ignoring('conflict', 'not_found'))
    }
    throw new InfluxError('conflict', `Another mapping has the name ${excerpt(name)}. Delete that one first.`)
  }

  /**
   * Renames a mapping's retention policy, or changes whether it is the default.
   *
   * @example
   * ```ts
   * await admin.dbrps.update('telegraf/autogen', { isDefault: true })
   * ```
   */
  async update(
    mapping: Ref,
    changes: Pick<DbrpSpec, 'retentionPolicy' | 'isDefault'>,
    options: CallOptions = {},
  ): Promise<Dbrp> {
    checkKeys(changes, ['retentionPolicy', 'isDefault'], 'the changes to a mapping')
    const body = {
      retention_policy: optionalName(changes.retentionPolicy, 'retentionPolicy'),
      default: changes.isDefault === undefined ? undefined : flag(changes.isDefault, 'isDefault'),
    }
    const { id, orgID } = checkNotVirtual(await this.get(mapping, options))
    const target = { path: { dbrpID: id }, query: { orgID } }
    return toDbrp((await this.context.api.patchDBRPID({ ...options, ...target, body })).content)
  }

  protected all(options: CallOptions): Promise<Dbrp[]> {
    return this.#where({}, options)
  }

  protected async named(name: string, options: CallOptions): Promise<Dbrp[]> {
    const { db, rp } = splitBucket(name)
    const mappings = await this.#where({ db }, options)
    return mappings.filter(
      (dbrp) => dbrp.database === db && (rp ? dbrp.retentionPolicy === rp : dbrp.isDefault),
    )
  }

  protected async byId(dbrpID: string, options: CallOptions): Promise<Dbrp> {
    const query = await this.context.scope(options)
    return toDbrp((await this.context.api.getDBRPsID({ ...options, path: { dbrpID }, query })).content)
  }

  protected async remove(dbrp: Dbrp, options: CallOptions): Promise<unknown> {
    const { id, orgID } = checkNotVirtual(dbrp)
    return this.context.api.deleteDBRPID({ ...options, path: { dbrpID: id }, query: { orgID } })
  }

  /** Oldest first. */
  async #stored(name: string, options: CallOptions): Promise<Dbrp[]> {
    return (await this.named(name, options)).filter(({ isVirtual }) => !isVirtual)
  }

  async #where(filter: { db?: string }, options: CallOptions): Promise<Dbrp[]> {
    const query = { ...(await this.context.scope(options)), ...filter }
    return (await this.context.api.getDBRPs({ ...options, query })).content.map(toDbrp)
  }

  async #body(spec: DbrpSpec, options: CallOptions): Promise<Schemas['DBRPCreate']> {
    checkKeys(spec, ['database', 'retentionPolicy', 'bucket', 'isDefault'], 'a mapping')
    const names = {
      database: nonEmptyText(spec.database, 'database'),
      retention_policy: nonEmptyText(spec.retentionPolicy ?? 'autogen', 'retentionPolicy'),
    }
    await this.context.requireV2(options)
    const { id, orgID } = await new Buckets(this.context).get(spec.bucket, options)
    return { ...names, default: flag(spec.isDefault, 'isDefault'), bucketID: id, orgID }
  }
}
