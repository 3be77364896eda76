import type { CallOptions } from '@influx-orm/core'
import { checkKeys, invalid, isRecord, nonEmptyText } from '@influx-orm/core/internal/util'
import type { Schemas } from '../../api/types.js'
import { Collection } from '../common/collection.js'
import { hasCode } from '../common/errors.js'
import { optionalName, optionalText } from '../common/input.js'
import { allPages, listing, type Listing } from '../common/listing.js'
import type { Ref } from '../common/resource.js'
import { userLinks, type LinkOwner, type Links } from '../links.js'
import type { User } from './users.js'

export interface Org {
  readonly id: string
  readonly name: string
  readonly description: string
  readonly createdAt: Date
}

export interface OrgSpec {
  name: string
  description?: string
}

/** The secrets of one org, which Flux reads with `secrets.get`. The API never returns their values. */
export interface Secrets {
  /** Lists the keys. */
  list(options?: CallOptions): Listing<string>
  /** Adds or replaces the given secrets, and keeps the others. */
  set(values: Readonly<Record<string, string>>, options?: CallOptions): Promise<void>
  delete(key: string, options?: CallOptions): Promise<void>
}

export function toOrg({ id, name, description = '', createdAt }: Schemas['Organization']): Org {
  return { id, name, description, createdAt: new Date(createdAt) }
}

function toBody(spec: Partial<OrgSpec>): Partial<OrgSpec> {
  checkKeys(spec, ['name', 'description'], 'an org')
  return { name: optionalName(spec.name), description: optionalText(spec.description, 'description') }
}

function checkOrgSpec(spec: OrgSpec): OrgSpec {
  return { ...toBody(spec), name: nonEmptyText(spec.name, 'name') }
}

/** The orgs of the server. Deleting one deletes its buckets and tasks. */
export class Orgs extends Collection<Org> {
  protected readonly kind = 'org'

  /**
   * Creates an org. Throws `conflict` if the name is taken.
   *
   * @example
   * ```ts
   * const org = await admin.orgs.create({ name: 'acme' })
   * ```
   */
  async create(spec: OrgSpec, options: CallOptions = {}): Promise<Org> {
    return toOrg(await this.context.api.postOrgs({ ...options, body: checkOrgSpec(spec) }))
  }

  /**
   * Creates the org if it is missing, and sets the description if it is given.
   *
   * @example
   * ```ts
   * await admin.orgs.ensure({ name: 'acme', description: 'Production' })
   * ```
   */
  async ensure(spec: OrgSpec, options: CallOptions = {}): Promise<Org> {
    const org = await this.findOrCreate(checkOrgSpec(spec).name, () => this.create(spec, options), options)
    const { description = org.description } = spec
    return description === org.description ? org : this.update(org, { description }, options)
  }

  /**
   * Changes an org's name or description.
   *
   * @example
   * ```ts
   * await admin.orgs.update('acme', { description: 'Staging' })
   * ```
   */
  async update(org: Ref, changes: Partial<OrgSpec>, options: CallOptions = {}): Promise<Org> {
    const body = toBody(changes)
    const path = { orgID: (await this.get(org, options)).id }
    return toOrg(await this.context.api.patchOrgsID({ ...options, path, body }))
  }

  /**
   * The members of an org. Defaults to the admin's own org.
   *
   * @example
   * ```ts
   * await admin.orgs.members().add('ada')
   * ```
   */
  members(org?: Ref): Links<User> {
    return userLinks(this.#linkOwner(org), 'members')
  }

  /** The owners of an org. Defaults to the admin's own org. */
  owners(org?: Ref): Links<User> {
    return userLinks(this.#linkOwner(org), 'owners')
  }

  /**
   * The secrets of an org. Defaults to the admin's own org.
   *
   * @example
   * ```ts
   * await admin.orgs.secrets().set({ SLACK_TOKEN: process.env.SLACK_TOKEN! })
   * const keys = await admin.orgs.secrets().list().toArray()
   * ```
   */
  secrets(org?: Ref): Secrets {
    const { api } = this.context
    const target = async (options: CallOptions): Promise<CallOptions & { path: { orgID: string } }> => ({
      ...options,
      path: { orgID: (await this.#linkOwner(org).get(options)).id },
    })
    return {
      list: (options = {}) =>
        listing(async () => (await api.getOrgsIDSecrets(await target(options))).secrets ?? []),
      async set(values, options = {}) {
        if (!isRecord(values)) throw invalid('secrets', 'must be an object of keys and values.')
        for (const [key, value] of Object.entries(values)) nonEmptyText(value, `The secret ${key}`)
        await api.patchOrgsIDSecrets({ ...(await target(options)), body: values })
      },
      async delete(key, options = {}) {
        const body = { secrets: [nonEmptyText(key, 'key')] }
        await api.postOrgsIDSecrets({ ...(await target(options)), body })
      },
    }
  }

  protected all(options: CallOptions): Promise<Org[]> {
    return allPages(async (query) => (await this.context.api.getOrgs({ ...options, query })).orgs.map(toOrg))
  }

  protected async named(org: string, options: CallOptions): Promise<Org[]> {
    try {
      return (await this.context.api.getOrgs({ ...options, query: { org } })).orgs.map(toOrg)
    } catch (error) {
      if (hasCode(error, 'not_found')) return []
      throw error
    }
  }

  protected async byId(orgID: string, options: CallOptions): Promise<Org> {
    return toOrg(await this.context.api.getOrgsID({ ...options, path: { orgID } }))
  }

  protected remove({ id }: Org, options: CallOptions): Promise<unknown> {
    return this.context.api.deleteOrgsID({ ...options, path: { orgID: id } })
  }

  #linkOwner(org: Ref | undefined): LinkOwner {
    const { context } = this
    const get: LinkOwner['get'] = async (options) =>
      org === undefined ? { id: await context.orgID(options) } : this.get(org, options)
    return { context, route: 'orgs', get }
  }
}
