import { InfluxError, ValidationError, type CallOptions } from '@influx-orm/core'
import { describe, excerpt, isRecord } from '@influx-orm/core/internal/util'
import { isId, type Context } from '../../context.js'
import { hasCode, unlessMissing, wasFound } from './errors.js'
import { listing, type Listing } from './listing.js'
import type { Ref } from './resource.js'

/** The resource with the lowest id, which is the one that was created first. */
export function oldest<T extends { readonly id: string }>(items: readonly T[]): T | undefined {
  return items.toSorted((a, b) => (a.id < b.id ? -1 : 1))[0]
}

/** The operations that every kind of resource supports. */
export abstract class Collection<T extends { readonly id: string }> {
  /** Such as `bucket`. */
  protected abstract readonly kind: string

  /** @internal */
  constructor(
    /** @internal */
    protected readonly context: Context,
  ) {}

  protected abstract all(options: CallOptions): Promise<T[]>
  protected abstract named(name: string, options: CallOptions): Promise<T[]>
  protected abstract byId(id: string, options: CallOptions): Promise<T | undefined>
  protected abstract remove(item: T, options: CallOptions): Promise<unknown>

  /**
   * Lists all resources of this kind, across all pages.
   *
   * @example
   * ```ts
   * for await (const bucket of admin.buckets.list()) console.log(bucket.name)
   * const tasks = await admin.tasks.list().toArray()
   * ```
   */
  list(options: CallOptions = {}): Listing<T> {
    return listing(() => this.all(options))
  }

  /**
   * Finds a resource by name or id, or returns `undefined`. Throws `conflict` if several share the name.
   *
   * @example
   * ```ts
   * const bucket = await admin.buckets.find('raw')
   * console.log(bucket?.retention)
   * ```
   */
  async find(ref: Ref, options: CallOptions = {}): Promise<T | undefined> {
    const key: unknown = isRecord(ref) ? ref.id : ref
    if (typeof key !== 'string' || key === '') {
      throw new ValidationError(`Expected a ${this.kind}, its name or its id, got ${describe(ref)}.`)
    }
    const named = typeof ref === 'string' ? await this.named(key, options) : []
    if (named.length > 1) {
      const ids = named.map(({ id }) => id).join(', ')
      throw new InfluxError('conflict', `Several ${this.kind}s are named ${excerpt(key)}. Use an id: ${ids}.`)
    }
    if (named[0] || (typeof ref === 'string' && !isId(key))) return named[0]
    return unlessMissing(this.byId(key, options))
  }

  /**
   * Like `find`, but throws `not_found` if the resource is missing.
   *
   * @example
   * ```ts
   * const { id } = await admin.buckets.get('raw')
   * ```
   */
  async get(ref: Ref, options: CallOptions = {}): Promise<T> {
    const item = await this.find(ref, options)
    if (item) return item
    const key = excerpt(typeof ref === 'string' ? ref : ref.id)
    throw new InfluxError('not_found', `There is no ${this.kind} ${key}, or the token may not read it.`)
  }

  /**
   * Deletes a resource, and returns whether it existed.
   *
   * @example
   * ```ts
   * const existed = await admin.buckets.delete('scratch')
   * ```
   */
  async delete(ref: Ref, options: CallOptions = {}): Promise<boolean> {
    const item = await this.find(ref, options)
    return item !== undefined && wasFound(this.remove(item, options))
  }

  /**
   * Finds or creates a resource, safely under concurrent calls. If the server allows duplicate names, every caller
   * settles on the oldest resource and deletes the duplicate that it created.
   */
  protected async findOrCreate(name: string, create: () => Promise<T>, options: CallOptions): Promise<T> {
    const first = async (): Promise<T | undefined> => oldest(await this.named(name, options))
    const existing = await first()
    if (existing) return existing
    let own: T
    try {
      own = await create()
    } catch (error) {
      const concurrent = hasCode(error, 'conflict') ? await first() : undefined
      if (concurrent) return concurrent
      throw error
    }
    const winner = (await first()) ?? own
    if (winner.id !== own.id) await wasFound(this.remove(own, options))
    return winner
  }
}
