import { oneLine } from '../util/checks.js'
import type { Logger, LogLevel } from '../config/options.js'
import type { Settings } from '../config/settings.js'
import { callHook } from '../util/hooks.js'
import { type ResponseHeaders } from './failures.js'

const LOGGED_BYTES = 4096
const REDACTED = '[redacted]'

// Any other header could be a gateway's API key, so only these are logged with their values.
const HARMLESS_HEADER =
  /^(accept(-.*)?|content-.*|user-agent|date|retry-after|transfer-encoding|connection|keep-alive|server|vary|(x-)?request-id|x-influxdb-(build|version)|grpc-status|trace(parent|-id))$/i
const SECRET_ROUTE = /\/(secrets|password|setup|signin|authorizations|notificationEndpoints|remotes)\b/
const SECRET_PROPERTY = /((?:token|password|secret)"?\s*:\s*\\?")[^"]*/gi
const PASSWORD_STATEMENT = /((?:\b|%[\da-f]{2})PASSWORD\b(?![\\"]*\s*:)).*/is

/** Removes a client's own secrets from text that came from elsewhere, such as a proxy's error page. */
export function redactor({ token, password }: Settings, authorization = ''): (text: string) => string {
  // A very short secret would match ordinary words.
  const secrets = [authorization.split(' ')[1], token, password].filter(
    (secret): secret is string => secret !== undefined && secret.length >= 6,
  )
  return (text) => secrets.reduce((redacted, secret) => redacted.replaceAll(secret, REDACTED), text)
}

/** The client's logger, if it has one, wrapped so that it never throws. */
export function loggerOf({ logger, logLevel = 'none' }: Settings): Logger | undefined {
  const chosen = logger ?? (logLevel === 'none' ? undefined : console)
  if (!chosen) return undefined
  const method = (name: keyof Logger) => (message: string) =>
    callHook(`logger.${name}`, (text) => chosen[name](text), message)
  return { info: method('info'), warn: method('warn') }
}

/** Logs one request and its response. */
export class RequestLog {
  readonly #started = performance.now()

  constructor(
    private readonly logger: Logger,
    private readonly level: LogLevel,
    private readonly route: string,
    private readonly redact: (text: string) => string,
  ) {}

  request(headers: ResponseHeaders, body: string | Uint8Array | undefined): void {
    this.logger.info(`--> ${this.route}${this.#headers(headers)}`)
    if (body !== undefined) this.#body('-->', typeof body === 'string' ? Buffer.from(body) : body)
  }

  response(status: number, headers: ResponseHeaders): void {
    const elapsed = Math.round(performance.now() - this.#started)
    this.logger.info(`<-- ${status} ${this.route} (${elapsed} ms)${this.#headers(headers)}`)
  }

  failure(error: Error): void {
    this.logger.info(`<-- ${this.route} failed: ${oneLine(error.message)}`)
  }

  /** Passes the chunks on, and logs the start of the body. */
  async *observe(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    let start = Buffer.alloc(0)
    try {
      for await (const chunk of chunks) {
        if (start.length <= LOGGED_BYTES) start = Buffer.concat([start, chunk])
        yield chunk
      }
    } finally {
      this.#body('<--', start)
    }
  }

  #headers(headers: ResponseHeaders): string {
    if (this.level === 'basic') return ''
    return Object.entries(headers)
      .map(([name, value]) => `\n${name}: ${HARMLESS_HEADER.test(name) ? String(value) : REDACTED}`)
      .join('')
  }

  #body(arrow: string, bytes: Uint8Array): void {
    if (this.level !== 'body' || bytes.length === 0) return
    if (SECRET_ROUTE.test(this.route)) return this.logger.info(`${arrow} ${REDACTED}`)
    // Redact before truncating, or half a secret could go unrecognised.
    const text = this.redact(new TextDecoder().decode(bytes.subarray(0, 2 * LOGGED_BYTES)))
      .replace(SECRET_PROPERTY, `$1${REDACTED}`)
      .replace(PASSWORD_STATEMENT, `$1 ${REDACTED}`)
    this.logger.info(`${arrow} ${text.slice(0, LOGGED_BYTES)}${text.length > LOGGED_BYTES ? '…' : ''}`)
  }
}
