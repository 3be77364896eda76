import type { CallOptions, InfluxClient } from '@influx-orm/core'
import { internalsOf } from '@influx-orm/core/internal/client'
import { basicAuthorization } from '@influx-orm/core/internal/http'
import { checkKeys, nonEmptyText } from '@influx-orm/core/internal/util'
import type { Api } from './api/types.js'
import { Context } from './context.js'
import type { Plan } from './provision/plan.js'
import { provision, type DesiredState, type ProvisionOptions } from './provision/provision.js'
import { Orgs } from './resources/access/orgs.js'
import { openSession, type Credentials } from './resources/access/sessions.js'
import { setUp, type SetupResult, type SetupSpec } from './resources/access/setup.js'
import { Tokens } from './resources/access/tokens.js'
import { checkPassword, Users } from './resources/access/users.js'
import { Checks } from './resources/alerts/checks.js'
import { Endpoints } from './resources/alerts/endpoints.js'
import { Rules } from './resources/alerts/rules.js'
import { Buckets } from './resources/buckets/buckets.js'
import { ignoring } from './resources/common/errors.js'
import { Dbrps } from './resources/dbrps.js'
import { Labels } from './resources/labels.js'
import { Scripts } from './resources/scripts.js'
import { Tasks } from './resources/tasks/tasks.js'

/**
 * Manages a server through a client, in the client's org and with its token.
 *
 * @example
 * ```ts
 * const admin = new InfluxAdmin(client)
 * await admin.buckets.ensure({ name: 'raw', retention: '30d' })
 * ```
 */
export class InfluxAdmin {
  /**
   * Every operation of InfluxDB's HTTP API, typed from its OpenAPI contract.
   *
   * @example
   * ```ts
   * const { dashboards } = await admin.api.getDashboards({ query: { org: 'acme' } })
   * ```
   */
  readonly api: Api
  readonly buckets: Buckets
  readonly orgs: Orgs
  readonly users: Users
  readonly tokens: Tokens
  readonly labels: Labels
  readonly dbrps: Dbrps
  readonly tasks: Tasks
  readonly checks: Checks
  readonly notificationEndpoints: Endpoints
  readonly notificationRules: Rules
  readonly scripts: Scripts
  readonly #context: Context

  constructor(client: InfluxClient)
  /** @internal */
  constructor(context: Context) // eslint-disable-line @typescript-eslint/unified-signatures
  constructor(from: InfluxClient | Context) {
    const context =
      from instanceof Context
        ? from
        : new Context(from, internalsOf(from, 'InfluxAdmin').connection.settings.org)
    this.#context = context
    this.api = context.publicApi
    this.buckets = new Buckets(context)
    this.orgs = new Orgs(context)
    this.users = new Users(context)
    this.tokens = new Tokens(context)
    this.labels = new Labels(context)
    this.dbrps = new Dbrps(context)
    this.tasks = new Tasks(context)
    this.checks = new Checks(context)
    this.notificationEndpoints = new Endpoints(context)
    this.notificationRules = new Rules(context)
    this.scripts = new Scripts(context)
  }

  /**
   * An admin with the same credentials that works in another org, given by name or id.
   *
   * @example
   * ```ts
   * await admin.forOrg('acme').buckets.ensure({ name: 'raw' })
   * ```
   */
  forOrg(org: string): InfluxAdmin {
    return new InfluxAdmin(this.#context.forOrg(nonEmptyText(org, 'org')))
  }

  /** Whether the server is new and still needs `setup`. This call needs no token. */
  async needsSetup(options: CallOptions = {}): Promise<boolean> {
    return (await this.#context.api.getSetup(options)).allowed
  }

  /**
   * Creates the first user, org, bucket and token of a new server. Throws `conflict` if it is already set up.
   *
   * @example
   * ```ts
   * if (await admin.needsSetup()) {
   *   const { token } = await admin.setup({ username: 'ada', org: 'acme', bucket: 'raw' })
   * }
   * ```
   */
  setup(spec: SetupSpec, options: CallOptions = {}): Promise<SetupResult> {
    return setUp(this.#context, spec, options)
  }

  /**
   * Starts a session. The returned admin has that user's permissions instead of the client's token.
   *
   * @example
   * ```ts
   * await using session = await admin.signIn({ username: 'ada', password: 'old password' })
   * await session.changePassword({ from: 'old password', to: 'new password' })
   * ```
   */
  async signIn(credentials: Credentials, options: CallOptions = {}): Promise<AdminSession> {
    const { client, org } = this.#context
    const cookie = await openSession(this.#context, credentials, options)
    return new AdminSession(new Context(client, org, cookie), credentials.username)
  }

  /**
   * The changes that `apply` would make with the same arguments. It changes nothing.
   *
   * @example
   * ```ts
   * const plan = await admin.plan({ buckets: [{ name: 'raw', retention: '30d' }] })
   * console.log(String(plan)) // + bucket "raw"
   * ```
   */
  plan(desired: DesiredState, options: ProvisionOptions = {}): Promise<Plan> {
    return provision('plan', this.#context, desired, options)
  }

  /**
   * Brings labels, buckets and tasks to a declared state, and returns what it changed. A second run changes
   * nothing. Nothing is deleted without `prune`, and no retention shortened without `allowShorterRetention`.
   *
   * @example
   * ```ts
   * await admin.apply({
   *   buckets: [{ name: 'raw', retention: '30d' }, { name: 'hourly' }],
   *   tasks: [
   *     downsample({
   *       source: 'raw',
   *       target: 'hourly',
   *       measurement: 'climate',
   *       window: '1h',
   *       aggregates: { avg: { mean: 'temp' } },
   *     }),
   *   ],
   * })
   * ```
   */
  apply(desired: DesiredState, options: ProvisionOptions = {}): Promise<Plan> {
    return provision('apply', this.#context, desired, options)
  }
}

/** An admin that acts as a signed-in user. `await using` signs out. */
export class AdminSession extends InfluxAdmin implements AsyncDisposable {
  readonly #api: Api

  /** @internal */
  constructor(
    context: Context,
    readonly username: string,
  ) {
    super(context)
    this.#api = context.api
  }

  /** Changes the user's own password. */
  async changePassword(change: { from: string; to: string }, options: CallOptions = {}): Promise<void> {
    checkKeys(change, ['from', 'to'], 'the password change')
    const headers = { authorization: basicAuthorization(this.username, nonEmptyText(change.from, 'from')) }
    await this.#api.putMePassword({ ...options, headers, body: { password: checkPassword(change.to, 'to') } })
  }

  /** Ends the session, unless it has ended already. */
  async signOut(options: CallOptions = {}): Promise<void> {
    await this.#api.postSignout(options).catch(ignoring('unauthorized'))
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.signOut()
  }
}
