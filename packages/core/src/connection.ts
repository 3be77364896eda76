import { checkKeys, isRecord } from './util/checks.js'
import type { CallOptions, Generation, RetryOptions } from './config/options.js'
import { CALL_RETRY, toRetryPolicy, type RetryPolicy } from './config/retry-policy.js'
import type { Settings } from './config/settings.js'
import { HttpError, ResponseError, UnsupportedError } from './errors.js'
import { unlessAborted } from './http/abort.js'
import { header } from './http/failures.js'
import { isTransient, withRetries } from './http/retry.js'
import { Transport } from './http/transport.js'

/** What a server says about itself. */
export interface ServerInfo {
  /** The major version. */
  readonly generation: Generation
  /** Such as `2.9.1`. */
  readonly version: string
  /** Such as `OSS`, `Core` or `Cloud`. */
  readonly build: string | undefined
}

/** The health that a server reports. */
export interface Health {
  readonly status: 'pass' | 'fail'
  readonly message: string | undefined
}

interface Identity {
  readonly generation: Generation
  /** Whether the server is known to run the query engine of InfluxDB 1 and 2. */
  readonly isClassic: boolean
}

const FLUX_PROBE = JSON.stringify({ query: 'buckets() |> limit(n: 1)' })

export const CALL_OPTIONS = ['signal', 'timeout'] as const

/** The settings and transport for one server, and what has been detected about it. */
export class Connection {
  readonly transport: Transport
  #identity: Promise<Identity> | undefined
  #isKnownClassic: boolean
  readonly #lastUsed = new Map<unknown, object>()

  constructor(readonly settings: Settings) {
    this.transport = new Transport(settings)
    const { generation } = settings
    this.#isKnownClassic = generation === 1 || generation === 2
    if (generation) this.#identity = Promise.resolve({ generation, isClassic: this.#isKnownClassic })
  }

  /** Like {@link hasClassicEngine}, but never sends a request, so it is false until the version is known. */
  get isKnownClassic(): boolean {
    return this.#isKnownClassic
  }

  /**
   * Keeps the latest parser of each class alive. When the last one is garbage-collected, V8 discards its
   * optimised code, and the next large read is slower while that is compiled again.
   */
  keepWarm<T extends object>(object: T): T {
    this.#lastUsed.set(object.constructor, object)
    return object
  }

  /** The retry policy of one call. */
  retryPolicy(own?: RetryOptions, defaults: RetryPolicy = CALL_RETRY): RetryPolicy {
    return Object.assign({}, defaults, this.settings.retry, toRetryPolicy(own))
  }

  /**
   * The server's major version, which is requested once and cached. A failure is neither cached nor retried
   * here.
   */
  async generation(call: CallOptions = {}): Promise<Generation> {
    return (await this.#identify(call)).generation
  }

  /** Like {@link generation}, but returns `undefined` if `/ping` does not report a version. */
  async tryGeneration(call: CallOptions): Promise<Generation | undefined> {
    return (await this.#tryIdentify(call))?.generation
  }

  /**
   * Whether the server is known to run the query engine of InfluxDB 1 and 2. Cloud editions do not report it.
   */
  async hasClassicEngine(call: CallOptions & { retry?: RetryOptions }): Promise<boolean> {
    const identity = await withRetries(this.retryPolicy(call.retry), call.signal, () =>
      this.#tryIdentify(call),
    )
    return identity?.isClassic ?? false
  }

  /** Whether the server supports a language, regardless of its version. */
  async offers(language: 'sql' | 'flux', { signal, timeout }: CallOptions): Promise<boolean> {
    if (language === 'flux' && (await this.hasClassicEngine({ signal, timeout }))) return true
    // A real SQL query would need a database that the token may read. So send an empty request: only a server
    // that has the SQL route responds with 400.
    const [probe, expected] =
      language === 'sql'
        ? [{ path: '/api/v3/query_sql', body: '{}' }, 400]
        : [{ path: '/api/v2/query', query: { org: this.settings.org }, body: FLUX_PROBE }, 200]
    try {
      const headers = { 'content-type': 'application/json' }
      const response = await this.transport.send({ signal, timeout, method: 'POST', headers, ...probe })
      await response.text()
      return response.status === expected
    } catch (error) {
      if (!(error instanceof HttpError) || error.status === 401 || isTransient(error)) throw error
      return error.status === expected
    }
  }

  async ping(options: CallOptions): Promise<ServerInfo> {
    checkKeys(options, CALL_OPTIONS, 'the options of ping')
    const response = await this.transport.send({ ...options, method: 'GET', path: '/ping' })
    const body = await response.text()
    // InfluxDB 3.0 reports its version only in the body.
    const named = header(response.headers, 'x-influxdb-version') ?? parseObject(body).version
    const version = typeof named === 'string' ? named.replace(/^v/, '') : undefined
    const build = header(response.headers, 'x-influxdb-build')
    if (version === undefined && build === undefined) {
      if (body !== '') throw response.unexpected(body)
      if (this.settings.generation === undefined) {
        throw new ResponseError(
          `${this.settings.url}/ping names no InfluxDB version. Check the url, or set the generation option.`,
        )
      }
    }
    // Cloud and development builds have no version number, and use the API of InfluxDB 2.
    const major = version?.startsWith('1.') ? 1 : version?.startsWith('3.') ? 3 : 2
    return { generation: this.settings.generation ?? major, version: version ?? 'unknown', build }
  }

  async health(options: CallOptions): Promise<Health> {
    checkKeys(options, CALL_OPTIONS, 'the options of health')
    try {
      const response = await this.transport.send({ ...options, method: 'GET', path: '/health' })
      const text = await response.text()
      if (text.trim() === 'OK') return { status: 'pass', message: undefined }
      const { status, message } = parseObject(text)
      if (status !== 'pass' && status !== 'fail') throw response.unexpected(text)
      return { status, message: typeof message === 'string' ? message : undefined }
    } catch (error) {
      if (error instanceof HttpError && error.status === 503) return { status: 'fail', message: error.reason }
      throw missingRouteError(error, '/health', 'InfluxDB 1.8, 2 and 3 have it')
    }
  }

  async ready(options: CallOptions): Promise<boolean> {
    checkKeys(options, CALL_OPTIONS, 'the options of ready')
    try {
      const response = await this.transport.json({ ...options, method: 'GET', path: '/ready' })
      return isRecord(response) && response.status === 'ready'
    } catch (error) {
      if (error instanceof HttpError && error.status === 503) return false
      throw missingRouteError(error, '/ready', 'only InfluxDB OSS 2 has it')
    }
  }

  #identify({ signal, timeout }: CallOptions): Promise<Identity> {
    this.#identity ??= this.#fetchIdentity({ timeout }).catch((error: unknown) => {
      this.#identity = undefined
      throw error
    })
    return unlessAborted(this.#identity, signal)
  }

  async #tryIdentify(call: CallOptions): Promise<Identity | undefined> {
    try {
      return await this.#identify(call)
    } catch (error) {
      if (error instanceof ResponseError || (error instanceof HttpError && !isTransient(error)))
        return undefined
      throw error
    }
  }

  async #fetchIdentity(call: CallOptions): Promise<Identity> {
    try {
      const { generation, version } = await this.ping(call)
      this.#isKnownClassic = /^[12]\./.test(version)
      return { generation, isClassic: this.#isKnownClassic }
    } catch (error) {
      // A database token of InfluxDB 3 Enterprise is not allowed to ping, and a proxy can also deny it.
      if (!(error instanceof HttpError) || (error.status !== 401 && error.status !== 403)) throw error
      const otherwise = this.settings.database === undefined ? 2 : 1
      return { generation: (await this.offers('sql', call)) ? 3 : otherwise, isClassic: false }
    }
  }
}

function parseObject(text: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(text) as object) }
  } catch {
    return {}
  }
}

function missingRouteError(cause: unknown, path: string, availability: string): unknown {
  if (!(cause instanceof HttpError && cause.status === 404)) return cause
  return new UnsupportedError(`This server has no ${path}: ${availability}. Use ping().`, { cause })
}
