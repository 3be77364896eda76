import { ValidationError, type CallOptions } from '@influx-orm/core'
import { checkKeys } from '@influx-orm/core/internal/util'
import type { Schemas } from '../../api/types.js'
import { Collection } from '../common/collection.js'
import { optionalStatus, optionalText } from '../common/input.js'
import type { Ref, Status } from '../common/resource.js'
import { GRANTS, toPermissions, type Grants, type Permission } from './permissions.js'
import { Users } from './users.js'

/** An API token, without its secret. */
export interface Token {
  readonly id: string
  readonly orgID: string
  readonly userID: string
  /** Serves as its name. */
  readonly description: string
  readonly status: Status
  readonly permissions: readonly Permission[]
  readonly createdAt: Date
}

/** A newly created token, with its secret. */
export interface NewToken extends Token {
  /** The secret, for a client's `token` option. The server returns it only once. */
  readonly token: string
}

export interface TokenChanges {
  description?: string
  status?: Status
}

export interface TokenSpec extends TokenChanges, Grants {
  /** The token's owner. Defaults to the caller. */
  user?: Ref
}

function toToken(auth: Schemas['Authorization']): Token {
  const { id, orgID, userID, description, status } = auth
  const permissions = auth.permissions.map(({ action, resource: { org, ...resource } }) => ({
    action,
    ...resource,
  }))
  return { id, orgID, userID, description, status, permissions, createdAt: new Date(auth.createdAt) }
}

function toNewToken(auth: Schemas['Authorization']): NewToken {
  return { ...toToken(auth), token: auth.token! }
}

function checkChanges(changes: TokenChanges, more: readonly string[] = []): TokenChanges {
  checkKeys(changes, ['description', 'status', ...more], 'a token')
  return {
    description: optionalText(changes.description, 'description'),
    status: optionalStatus(changes.status),
  }
}

/** The API tokens of an org. They are found by description or id. */
export class Tokens extends Collection<Token> {
  protected readonly kind = 'token'

  /**
   * Creates a token. Its secret is returned only by this call.
   *
   * @example
   * ```ts
   * const { token } = await admin.tokens.create({ description: 'grafana', read: ['raw'] })
   * ```
   */
  async create(spec: TokenSpec, options: CallOptions = {}): Promise<NewToken> {
    const changes = checkChanges(spec, ['user', ...GRANTS])
    const users = new Users(this.context)
    const orgID = await this.context.orgID(options)
    const userID = spec.user === undefined ? undefined : (await users.get(spec.user, options)).id
    const owner = { orgID, userID: async () => userID ?? (await users.me(options)).id }
    const permissions = await toPermissions(this.context, spec, owner, options)
    if (permissions.length === 0) {
      throw new ValidationError('A token needs a permission. Set read, write, permissions or allAccess.')
    }
    return this.#post({ ...changes, orgID, userID }, permissions, options)
  }

  /**
   * Creates a token with a new secret and the same user and permissions as another. It is active by default.
   *
   * @example
   * ```ts
   * // Rotate a token: create its replacement, deploy the new secret, then delete the old token.
   * const old = await admin.tokens.get('grafana')
   * const { token } = await admin.tokens.clone(old, { description: 'grafana' })
   * await admin.tokens.delete(old)
   * ```
   */
  async clone(token: Ref, changes: TokenChanges = {}, options: CallOptions = {}): Promise<NewToken> {
    const { description, status } = checkChanges(changes)
    const { orgID, userID, permissions, ...original } = await this.get(token, options)
    const copy = {
      orgID,
      userID,
      status,
      description: description ?? `${original.description} (copy)`.trim(),
    }
    return this.#post(copy, permissions, options)
  }

  /** Changes the description or status. Permissions cannot be changed: create another token instead. */
  async update(token: Ref, changes: TokenChanges, options: CallOptions = {}): Promise<Token> {
    const body = checkChanges(changes)
    const path = { authID: (await this.get(token, options)).id }
    return toToken(await this.context.api.patchAuthorizationsID({ ...options, path, body }))
  }

  /** Enables a deactivated token. */
  activate(token: Ref, options: CallOptions = {}): Promise<Token> {
    return this.update(token, { status: 'active' }, options)
  }

  /**
   * Disables a token without deleting it.
   *
   * @example
   * ```ts
   * await admin.tokens.deactivate('grafana')
   * ```
   */
  deactivate(token: Ref, options: CallOptions = {}): Promise<Token> {
    return this.update(token, { status: 'inactive' }, options)
  }

  protected async all(options: CallOptions): Promise<Token[]> {
    const query = { orgID: await this.context.orgID(options) }
    return (await this.context.api.getAuthorizations({ ...options, query })).authorizations.map(toToken)
  }

  protected async named(description: string, options: CallOptions): Promise<Token[]> {
    return (await this.all(options)).filter((token) => token.description === description)
  }

  protected async byId(authID: string, options: CallOptions): Promise<Token> {
    return toToken(await this.context.api.getAuthorizationsID({ ...options, path: { authID } }))
  }

  protected remove({ id }: Token, options: CallOptions): Promise<unknown> {
    return this.context.api.deleteAuthorizationsID({ ...options, path: { authID: id } })
  }

  async #post(
    token: TokenChanges & { orgID: string; userID: string | undefined },
    granted: readonly Permission[],
    options: CallOptions,
  ): Promise<NewToken> {
    const permissions = granted.map(({ action, type, id, orgID }) => ({
      action,
      resource: { type: type as Schemas['Resource']['type'], id, orgID },
    }))
    return toNewToken(
      await this.context.api.postAuthorizations({ ...options, body: { ...token, permissions } }),
    )
  }
}
