import { InfluxError, type CallOptions } from '@influx-orm/core'
import { excerpt, nonEmptyText } from '@influx-orm/core/internal/util'
import type { Schemas } from '../api/types.js'
import type { Context } from '../context.js'
import { toUser, Users, type User } from './access/users.js'
import { difference, type Difference } from './common/difference.js'
import { ignoring } from './common/errors.js'
import { listOf } from './common/input.js'
import { listing, type Listing } from './common/listing.js'
import type { Ref } from './common/resource.js'
import { labelKey, Labels, toLabel, type Label } from './labels.js'

/** The labels, members or owners of one resource. `add` and `remove` are idempotent. */
export interface Links<T> {
  list(options?: CallOptions): Listing<T>
  add(item: Ref, options?: CallOptions): Promise<void>
  remove(item: Ref, options?: CallOptions): Promise<void>
}

/** A resource that has links: its path segment, and how to look it up. */
export interface LinkOwner {
  readonly context: Context
  readonly route: string
  readonly get: (options: CallOptions) => Promise<{ readonly id: string }>
}

async function send<Result>(
  { context, route, get }: LinkOwner,
  method: 'GET' | 'POST' | 'DELETE',
  part: string,
  { linked, body }: { linked?: string; body?: object },
  options: CallOptions,
): Promise<Result> {
  await context.requireV2(options)
  const path = `/api/v2/${route}/{id}/${part}${linked === undefined ? '' : '/{linked}'}`
  const args = { ...options, path: { id: (await get(options)).id, linked }, body }
  return context.call({ method, path, json: true, responseType: method === 'GET' ? 'json' : 'none' }, args)
}

export function labelLinks(resource: LinkOwner): Links<Label> {
  const labels = new Labels(resource.context)
  return {
    list: (options = {}) =>
      listing(async () => {
        const response = await send<Schemas['LabelsResponse']>(resource, 'GET', 'labels', {}, options)
        return response.labels.map(toLabel)
      }),
    async add(label, options = {}) {
      const body = { labelID: (await labels.get(label, options)).id }
      await send(resource, 'POST', 'labels', { body }, options).catch(ignoring('conflict'))
    },
    async remove(label, options = {}) {
      await send(resource, 'DELETE', 'labels', { linked: (await labels.get(label, options)).id }, options)
    },
  }
}

export function userLinks(resource: LinkOwner, role: 'members' | 'owners'): Links<User> {
  const users = new Users(resource.context)
  const all = async (options: CallOptions): Promise<User[]> =>
    (await send<Schemas['Users']>(resource, 'GET', role, {}, options)).users.map(toUser)
  const holds = async (id: string, options: CallOptions): Promise<boolean> =>
    (await all(options)).some((user) => user.id === id)
  return {
    list: (options = {}) => listing(() => all(options)),
    async add(user, options = {}) {
      const { id, name } = await users.get(user, options)
      try {
        await send(resource, 'POST', role, { body: { id } }, options)
      } catch (cause) {
        // The server reports a user who has either role already as an internal error.
        if (!(cause instanceof InfluxError && cause.message.includes('already exists'))) throw cause
        if (await holds(id, options)) return
        const other = role === 'members' ? 'owners' : 'members'
        const message = `${excerpt(name)} is already among the ${other}, and a user can have only one role. Remove them from the ${other} first.`
        throw new InfluxError('conflict', message, { cause })
      }
    },
    async remove(user, options = {}) {
      const { id } = await users.get(user, options)
      // Both routes remove the user whatever their role is, so check the role first.
      if (await holds(id, options)) await send(resource, 'DELETE', role, { linked: id }, options)
    },
  }
}

/** Validates the label names of a spec. */
export function labelNames(names: readonly string[] | undefined): string[] {
  return listOf(names, 'labels').map((name, index) => nonEmptyText(name, `labels[${index}]`))
}

function missingLabels(attached: readonly Label[], names: readonly string[] | undefined): string[] {
  const keys = new Set(attached.map(({ name }) => labelKey(name)))
  return labelNames(names).filter((name) => !keys.has(labelKey(name)) && keys.add(labelKey(name)))
}

export function attachedDifferences(
  attached: readonly Label[],
  names: readonly string[] | undefined,
): Difference[] {
  const current = attached.map(({ name }) => name)
  return difference('labels', current.join(', '), [...current, ...missingLabels(attached, names)].join(', '))
}

/** Attaches the named labels that a resource lacks, creating those that the org lacks. */
export async function withLabels<T extends { readonly id: string; readonly labels: readonly Label[] }>(
  { context, route }: Omit<LinkOwner, 'get'>,
  item: T,
  names: readonly string[] | undefined,
  options: CallOptions,
): Promise<T> {
  const missing = missingLabels(item.labels, names)
  if (missing.length === 0) return item
  const links = labelLinks({ context, route, get: () => Promise.resolve(item) })
  for (const name of missing) await links.add(await new Labels(context).ensure({ name }, options), options)
  return { ...item, labels: await links.list(options).toArray() }
}
