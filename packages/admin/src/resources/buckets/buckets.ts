import type { CallOptions } from '@influx-orm/core'
import { checkKeys, excerpt, invalid } from '@influx-orm/core/internal/util'
import { CALL_OPTIONS } from '../../context.js'
import type { User } from '../access/users.js'
import { Collection } from '../common/collection.js'
import { flag } from '../common/input.js'
import type { Ref } from '../common/resource.js'
import type { Label } from '../labels.js'
import { labelLinks, userLinks, withLabels, type LinkOwner, type Links } from '../links.js'
import {
  bucketDifferences,
  checkBucketSpec,
  isShorter,
  toBucketSettings,
  withFittingShards,
  type Bucket,
  type BucketSpec,
  type BucketStore,
  type RetentionOptions,
} from './bucket.js'
import { v1Store } from './v1-store.js'
import { v2Store } from './v2-store.js'
import { v3Store } from './v3-store.js'

function splitOptions(all: RetentionOptions): { mayShorten: boolean; options: CallOptions } {
  checkKeys(all, [...CALL_OPTIONS, 'allowShorterRetention'], 'the options of this call')
  const { allowShorterRetention, ...options } = all
  return { mayShorten: flag(allowShorterRetention, 'allowShorterRetention'), options }
}

/** The buckets of an org. On InfluxDB 1 and 3, `ensure`, `find`, `get`, `list` and `delete` manage databases. */
export class Buckets extends Collection<Bucket> {
  protected readonly kind = 'bucket'

  /**
   * Creates a bucket on InfluxDB 2. Throws `conflict` if the name is taken.
   *
   * @example
   * ```ts
   * const bucket = await admin.buckets.create({ name: 'raw', retention: '30d', labels: ['production'] })
   * ```
   */
  async create(spec: BucketSpec, options: CallOptions = {}): Promise<Bucket> {
    checkBucketSpec(spec)
    const bucket = await v2Store(this.context).create(spec.name, toBucketSettings(spec), options)
    return withLabels(this.#linkOwner(bucket), bucket, spec.labels, options)
  }

  /**
   * Creates the bucket if it is missing, and applies the properties in the spec. Safe to call from several
   * services at once. The retention is never shortened unless `allowShorterRetention` is set.
   *
   * @example
   * ```ts
   * await admin.buckets.ensure({ name: 'raw', retention: '30d' })
   * ```
   */
  async ensure(spec: BucketSpec, retentionOptions: RetentionOptions = {}): Promise<Bucket> {
    const { mayShorten, options } = splitOptions(retentionOptions)
    const store = await this.#store(options)
    const wanted = await this.supported(spec, options)
    const create = (): Promise<Bucket> => store.create(spec.name, toBucketSettings(wanted), options)
    let bucket = await this.findOrCreate(spec.name, create, options)
    if (!mayShorten && isShorter(bucket, wanted)) {
      this.context.connection.transport.logger?.warn(
        `The bucket ${excerpt(bucket.name)} keeps its retention of ${bucket.retention}. ` +
          'To shorten it, which deletes older points, pass allowShorterRetention.',
      )
      delete wanted.retention
    }
    if (bucketDifferences(bucket, wanted).some(({ property }) => property !== 'labels')) {
      const settings = toBucketSettings({ ...wanted, name: undefined })
      bucket = await store.update(bucket, withFittingShards(bucket, settings), options)
    }
    return withLabels(this.#linkOwner(bucket), bucket, wanted.labels, options)
  }

  /**
   * Changes what is given. A shorter retention is rejected unless `allowShorterRetention` is set.
   *
   * @example
   * ```ts
   * await admin.buckets.update('raw', { retention: '7d' }, { allowShorterRetention: true })
   * ```
   */
  async update(
    ref: Ref,
    changes: Partial<BucketSpec>,
    retentionOptions: RetentionOptions = {},
  ): Promise<Bucket> {
    const { mayShorten, options } = splitOptions(retentionOptions)
    const settings = toBucketSettings(changes)
    await this.context.requireV2(options)
    const bucket = await this.get(ref, options)
    if (!mayShorten && isShorter(bucket, changes)) {
      throw invalid(
        'retention',
        `is shorter than the current ${bucket.retention}, so points would be deleted. Pass allowShorterRetention to accept that.`,
      )
    }
    const updated = await v2Store(this.context).update(bucket, withFittingShards(bucket, settings), options)
    return withLabels(this.#linkOwner(bucket), updated, changes.labels, options)
  }

  /**
   * The labels attached to a bucket.
   *
   * @example
   * ```ts
   * await admin.buckets.labels('raw').add('production')
   * ```
   */
  labels(bucket: Ref): Links<Label> {
    return labelLinks(this.#linkOwner(bucket))
  }

  /** The members of a bucket. */
  members(bucket: Ref): Links<User> {
    return userLinks(this.#linkOwner(bucket), 'members')
  }

  /** The owners of a bucket. */
  owners(bucket: Ref): Links<User> {
    return userLinks(this.#linkOwner(bucket), 'owners')
  }

  /**
   * A validated copy of a spec, without the properties that this server does not support.
   *
   * @internal
   */
  async supported(spec: BucketSpec, options: CallOptions): Promise<BucketSpec> {
    checkBucketSpec(spec)
    const { ignores } = await this.#store(options)
    return { ...spec, ...Object.fromEntries(ignores.map((property) => [property, undefined])) }
  }

  protected async all(options: CallOptions): Promise<Bucket[]> {
    return (await this.#store(options)).all(options)
  }

  protected async named(name: string, options: CallOptions): Promise<Bucket[]> {
    const bucket = await (await this.#store(options)).named(name, options)
    return bucket ? [bucket] : []
  }

  protected async byId(id: string, options: CallOptions): Promise<Bucket | undefined> {
    return (await this.#store(options)).byId(id, options)
  }

  protected async remove(bucket: Bucket, options: CallOptions): Promise<unknown> {
    return (await this.#store(options)).remove(bucket, options)
  }

  async #store(options: CallOptions): Promise<BucketStore> {
    const generation = await this.context.generation(options)
    if (generation === 1) return v1Store(this.context.client)
    return generation === 2 ? v2Store(this.context) : v3Store(this.context)
  }

  #linkOwner(bucket: Ref): LinkOwner {
    return { context: this.context, route: 'buckets', get: (options) => this.get(bucket, options) }
  }
}
