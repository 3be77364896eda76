import { checkKeys, isRecord } from './checks.js'
import type { CallOptions, Generation, RetryOptions } from './config/options.js'
import { CALL_RETRY, toRetryPolicy, type RetryPolicy } from './config/retry-policy.js'
import type { Settings } from './config/settings.js'
import { HttpError, ResponseError, UnsupportedError } from './errors.js'
import { unlessAborted } from './http/abort.js'
import { header } from './http/failures.js'
import { Transport } from './http/transport.js'

/** What a server says about itself. */
export interface ServerInfo {
  readonly generation: Generation
  /** Such as `2.9.1`. */
  readonly version: string
  /** Such as `OSS`, `Core` or `Cloud`. */
  readonly build: string | undefined
}

/** A server's own verdict on its health. */
export interface Health {
  readonly status: 'pass' | 'fail'
  readonly message: string | undefined
}

export const CALL_OPTIONS = ['signal', 'timeout'] as const

/** One server: the settings and transport that reach it, and what has been learnt about it. */
export class Connection {
  readonly transport: Transport
  #generation: Promise<Generation> | undefined
  readonly #lastUsed = new Map<unknown, object>()

  constructor(readonly settings: Settings) {
    this.transport = new Transport(settings)
    if (settings.generation) this.#generation = Promise.resolve(settings.generation)
  }

  /**
   * Keeps the latest object of each class that a hot loop works on. Once the last one is collected, V8 throws
   * away the loop's optimised code, and the next large call runs at half speed while it is compiled again.
   */
  keepWarm<T extends object>(object: T): T {
    this.#lastUsed.set(object.constructor, object)
    return object
  }

  /** The retry policy of one call. */
  retryPolicy(own?: RetryOptions, defaults: RetryPolicy = CALL_RETRY): RetryPolicy {
    return Object.assign({}, defaults, this.settings.retry, toRetryPolicy(own))
  }

  /** The server's generation, asked for once. A failure is not remembered, and not retried here. */
  generation({ signal, timeout }: CallOptions = {}): Promise<Generation> {
    this.#generation ??= this.ping({ timeout }).then(
      (info) => info.generation,
      (error: unknown) => {
        this.#generation = undefined
        throw error
      },
    )
    return unlessAborted(this.#generation, signal)
  }

  async ping(options: CallOptions): Promise<ServerInfo> {
    checkKeys(options, CALL_OPTIONS, 'the options of ping')
    const response = await this.transport.send({ ...options, method: 'GET', path: '/ping' })
    const body = await response.text()
    const version = header(response.headers, 'x-influxdb-version')?.replace(/^v/, '')
    const build = header(response.headers, 'x-influxdb-build')
    if (version === undefined && build === undefined) {
      if (body !== '') throw response.unexpected(body)
      if (this.settings.generation === undefined) {
        throw new ResponseError(
          `${this.settings.url}/ping names no InfluxDB version. Check the url, or set the generation option.`,
        )
      }
    }
    // Cloud and development builds have no number, and speak the API of 2.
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
      throw lacking(error, '/health', 'InfluxDB 1.8, 2 and 3 have it')
    }
  }

  async ready(options: CallOptions): Promise<boolean> {
    checkKeys(options, CALL_OPTIONS, 'the options of ready')
    try {
      const answer = await this.transport.json({ ...options, method: 'GET', path: '/ready' })
      return isRecord(answer) && answer.status === 'ready'
    } catch (error) {
      if (error instanceof HttpError && error.status === 503) return false
      throw lacking(error, '/ready', 'only InfluxDB OSS 2 has it')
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

function lacking(cause: unknown, path: string, who: string): unknown {
  if (!(cause instanceof HttpError && cause.status === 404)) return cause
  return new UnsupportedError(`This server has no ${path}: ${who}. Use ping().`, { cause })
}
