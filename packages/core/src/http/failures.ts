import { isRecord, oneLine } from '../util/checks.js'
import { ConnectionError, HttpError, messageOf, type ErrorCode } from '../errors.js'

/** The headers of a response, by lower-case name. */
export type ResponseHeaders = Readonly<Record<string, string | string[] | undefined>>

const CREDENTIALS_OR_QUERY = /(?<=\/\/)[^/]*@|[?#].*/g

const CODES: Readonly<Record<number, ErrorCode>> = {
  401: 'unauthorized',
  403: 'forbidden',
  404: 'not_found',
  408: 'timeout',
  409: 'conflict',
  413: 'too_large',
  429: 'rate_limited',
  501: 'unsupported',
}

const ADVICE: Partial<Record<ErrorCode, string>> = {
  unauthorized: ' Check the token, or the username and password.',
  forbidden: ' The token or user lacks this permission.',
}

function adviceOn(route: string, code: ErrorCode, reason: string): string {
  if (/provide either orgID or org/.test(reason)) return ' Give the client an org.'
  if (code === 'not_found' && /\/api\/v2\/(api\/|ping$)/.test(route)) return ' Leave /api/v2 out of the url.'
  return ADVICE[code] ?? ''
}

const NETWORK_ADVICE: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused. Check the url, and that the server is running.',
  ENOTFOUND: 'the host name is unknown. Check the url.',
  ERR_SSL_WRONG_VERSION_NUMBER: 'the server does not speak TLS. Try http:// in the url.',
}

function codeOf(error: unknown): string {
  return isRecord(error) && typeof error.code === 'string' ? error.code : ''
}

/** Whether the cause is a setting, such as a certificate or a header, which a retry cannot fix. */
export function isMisconfiguration(cause: unknown): boolean {
  return /CERT|^ERR_(SSL|TLS|OSSL)_|^UNABLE_TO_|^UND_ERR_(PRX_TLS|INVALID_ARG|NOT_SUPPORTED|REQ_CONTENT)/.test(
    codeOf(cause),
  )
}

/** The first value of a header. */
export function header(headers: ResponseHeaders, name: string): string | undefined {
  const value = headers[name]
  return Array.isArray(value) ? value[0] : value
}

/** Names the proxy, if that is where connecting failed. */
function proxyNote(url: string, cause: unknown): string {
  const { port, protocol } = new URL(url)
  if (!isRecord(cause) || typeof cause.port !== 'number') return ''
  const isDirect = cause.port === Number(port || (protocol === 'https:' ? 443 : 80))
  return isDirect ? '' : ` through the proxy at ${String(cause.address)}:${cause.port}`
}

/** Converts a network error to a `ConnectionError` with advice. */
export function connectionFailure(url: string, cause: unknown, connected: boolean): ConnectionError {
  const reason = oneLine(messageOf(cause)) || codeOf(cause)
  const advice = /CERT|^UNABLE_TO_/.test(codeOf(cause)) ? ' Check the tls option, such as tls.ca.' : ''
  const message = connected
    ? `The connection to InfluxDB at ${url} broke: ${reason}.${advice}`
    : `Cannot reach InfluxDB at ${url}${proxyNote(url, cause)}: ${NETWORK_ADVICE[codeOf(cause)] ?? `${reason}.${advice}`}`
  return new ConnectionError('connection_failed', message, { cause })
}

function parseRetryAfter(value: string | undefined): number | undefined {
  if (value === undefined) return undefined
  const milliseconds = /^\s*\d+(\.\d+)?\s*$/.test(value)
    ? Number(value) * 1000
    : Date.parse(value) - Date.now()
  return Number.isNaN(milliseconds) ? undefined : Math.max(0, milliseconds)
}

/**
 * InfluxDB 2 sends `{ code, message }`, 1 and 3 send `{ error }` or plain text, and a proxy can send
 * anything.
 */
function parseBody(body: string): { reason: string; isConflict: boolean } {
  try {
    const { code, message, error, data } = JSON.parse(body) as Record<string, unknown>
    const reason = message ?? error
    // InfluxDB 3's 1.x write route says what is wrong with a line only here.
    const detail = isRecord(data) && typeof data.error_message === 'string' ? `: ${data.error_message}` : ''
    return { reason: typeof reason === 'string' ? reason + detail : body, isConflict: code === 'conflict' }
  } catch {
    return { reason: body, isConflict: false }
  }
}

function codeOfResponse(status: number, reason: string): ErrorCode {
  // InfluxDB 1 reports this permanent error with status 500, which would be retried.
  if (status === 500 && reason.startsWith('retention policy not found')) return 'not_found'
  return CODES[status] ?? (status < 500 ? 'bad_request' : 'server_error')
}

/** Converts an error response to an `HttpError` with advice. `route` is text such as `POST /api/v2/write`. */
export function httpFailure(
  route: string,
  status: number,
  headers: ResponseHeaders,
  body: string,
): HttpError {
  const { reason, isConflict } = parseBody(body)
  const response = { status, reason, retryAfter: parseRetryAfter(header(headers, 'retry-after')) }
  if (status < 400) {
    const target = oneLine(header(headers, 'location') ?? 'an unnamed address').replace(
      CREDENTIALS_OR_QUERY,
      '',
    )
    const message = `${route} was redirected (${status}) to ${target}. Redirects are not followed: change the url.`
    return new HttpError('redirected', message, response)
  }
  const code = isConflict ? 'conflict' : codeOfResponse(status, reason)
  const shown = oneLine(reason).replace(/\.$/, '') || 'no message'
  return new HttpError(code, `${route} gave ${status}: ${shown}.${adviceOn(route, code, reason)}`, response)
}
