import type { CallOptions } from '@influx-orm/core'
import { checkKeys, invalid, nonEmptyText } from '@influx-orm/core/internal/util'
import type { Schemas } from '../../api/types.js'
import { Collection } from '../common/collection.js'
import { unlessMissing } from '../common/errors.js'
import { optionalName, optionalStatus } from '../common/input.js'
import { allPages } from '../common/listing.js'
import type { Ref, Status } from '../common/resource.js'

export interface User {
  readonly id: string
  readonly name: string
  readonly status: Status
}

export interface UserSpec {
  name: string
  /** From 8 to 72 bytes. Without one, the user cannot sign in. */
  password?: string
  status?: Status
}

export function toUser({ id, name, status }: Schemas['UserResponse']): User {
  return { id, name, status }
}

/** Validated up front, so that an invalid password does not leave a half-created user behind. */
export function checkPassword(password: unknown, path = 'password'): string {
  const text = nonEmptyText(password, path)
  const length = Buffer.byteLength(text)
  if (length >= 8 && length <= 72) return text
  throw invalid(path, 'must be from 8 to 72 bytes long.')
}

function checkUserSpec(spec: UserSpec): void {
  checkKeys(spec, ['name', 'password', 'status'], 'a user')
  nonEmptyText(spec.name, 'name')
  optionalStatus(spec.status)
  if (spec.password !== undefined) checkPassword(spec.password)
}

/** The users of the server, in all orgs. */
export class Users extends Collection<User> {
  protected readonly kind = 'user'

  /** The user of the token or session. */
  async me(options: CallOptions = {}): Promise<User> {
    return toUser(await this.context.api.getMe(options))
  }

  /**
   * Creates a user. Throws `conflict` if the name is taken.
   *
   * @example
   * ```ts
   * const user = await admin.users.create({ name: 'ada', password: process.env.ADA_PASSWORD })
   * await admin.orgs.members().add(user)
   * ```
   */
  async create(spec: UserSpec, options: CallOptions = {}): Promise<User> {
    checkUserSpec(spec)
    const { password, ...body } = spec
    const user = toUser(await this.context.api.postUsers({ ...options, body }))
    if (password !== undefined) await this.setPassword(user, password, options)
    return user
  }

  /**
   * Creates the user if it is missing, and sets the status if it is given. The password is only for a new user.
   *
   * @example
   * ```ts
   * await admin.users.ensure({ name: 'ada', status: 'active' })
   * ```
   */
  async ensure(spec: UserSpec, options: CallOptions = {}): Promise<User> {
    checkUserSpec(spec)
    const user = await this.findOrCreate(spec.name, () => this.create(spec, options), options)
    const { status = user.status } = spec
    return status === user.status ? user : this.update(user, { status }, options)
  }

  /**
   * Changes a user's name or status.
   *
   * @example
   * ```ts
   * await admin.users.update('ada', { status: 'inactive' })
   * ```
   */
  async update(
    user: Ref,
    changes: Partial<Omit<UserSpec, 'password'>>,
    options: CallOptions = {},
  ): Promise<User> {
    checkKeys(changes, ['name', 'status'], 'the changes to a user')
    const body = { name: optionalName(changes.name), status: optionalStatus(changes.status) }
    const path = { userID: (await this.get(user, options)).id }
    return toUser(await this.context.api.patchUsersID({ ...options, path, body }))
  }

  /**
   * Sets a password without asking for the old one. Users change their own through `admin.signIn`.
   *
   * @example
   * ```ts
   * await admin.users.setPassword('ada', process.env.ADA_PASSWORD!)
   * ```
   */
  async setPassword(user: Ref, password: string, options: CallOptions = {}): Promise<void> {
    const body = { password: checkPassword(password) }
    const path = { userID: (await this.get(user, options)).id }
    await this.context.api.postUsersIDPassword({ ...options, path, body })
  }

  protected all(options: CallOptions): Promise<User[]> {
    return allPages(async (query) =>
      (await this.context.api.getUsers({ ...options, query })).users.map(toUser),
    )
  }

  protected async named(name: string, options: CallOptions): Promise<User[]> {
    const response = await unlessMissing(this.context.api.getUsers({ ...options, query: { name } }))
    return response?.users.map(toUser) ?? []
  }

  protected async byId(userID: string, options: CallOptions): Promise<User> {
    return toUser(await this.context.api.getUsersID({ ...options, path: { userID } }))
  }

  protected remove({ id }: User, options: CallOptions): Promise<unknown> {
    return this.context.api.deleteUsersID({ ...options, path: { userID: id } })
  }
}
