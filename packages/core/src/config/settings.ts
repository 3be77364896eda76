import { checkKeys, describe, invalid, isRecord, nonEmptyText, oneOf, wholeNumber } from '../util/checks.js'
import { ValidationError } from '../errors.js'
import { checkTags } from '../line-protocol/names.js'
import { toMilliseconds } from '../time/duration.js'
import type { ClientOptions, Timeouts, TlsOptions } from './options.js'
import { toRetryPolicy, type RetryPolicy } from './retry-policy.js'

/** {@link Timeouts} in milliseconds. */
export type TimeoutSettings = Readonly<Record<keyof Timeouts, number>>

/** A client's options, checked and with their defaults. */
export interface Settings extends Omit<ClientOptions, 'timeout' | 'retry'> {
  readonly origin: string
  /** The URL's path, without a trailing slash. */
  readonly prefix: string
  readonly timeouts: TimeoutSettings
  /** Only what the user set: writers and single calls have different defaults. */
  readonly retry: Partial<RetryPolicy>
}

export const PRECISIONS = ['ns', 'us', 'ms', 's'] as const
export const CONSISTENCIES = ['any', 'one', 'quorum', 'all'] as const
export const SQL_TRANSPORTS = ['auto', 'flight', 'http'] as const
export const LOG_LEVELS = ['none', 'basic', 'headers', 'body'] as const

const DEFAULT_TIMEOUTS: TimeoutSettings = { connect: 10_000, read: 60_000, write: 30_000 }
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/
const HEADER_VALUE = /^[\t\x20-\x7e]*$/

type Check = (value: unknown, path: string) => unknown

function headerText(value: unknown, path: string): void {
  if (typeof value === 'string' && HEADER_VALUE.test(value)) return
  throw invalid(
    path,
    'must be printable ASCII text on one line. Look for a stray line break or quotation mark.',
  )
}

function anyText(value: unknown, path: string): void {
  if (value !== '') nonEmptyText(value, path)
}

/** Checks headers that a user gave. */
export function checkHeaders(headers: unknown, path: string): void {
  if (!isRecord(headers)) throw invalid(path, `must be an object, got ${describe(headers)}.`)
  for (const [name, value] of Object.entries(headers)) {
    if (!HEADER_NAME.test(name)) throw invalid(path, `holds ${describe(name)}, which is not a header name.`)
    headerText(value, `${path}.${name}`)
  }
}

function hasMethods(...names: string[]): Check {
  return (value, path) => {
    if (names.every((name) => typeof (value as Record<string, unknown> | null)?.[name] === 'function')) return
    throw invalid(path, `must be an object with the methods: ${names.join(', ')}.`)
  }
}

function pem(value: unknown, path: string): void {
  if (ArrayBuffer.isView(value) || (typeof value === 'string' && value.includes('-----BEGIN'))) return
  throw invalid(path, 'must be PEM text or its bytes. For a file, pass readFileSync(path).')
}

const TLS_CHECKS: Record<keyof TlsOptions, Check> = {
  ca: (value, path) => [value].flat().forEach((authority) => pem(authority, path)),
  cert: pem,
  key: pem,
  passphrase: anyText,
  servername: nonEmptyText,
  verify: (value, path) => oneOf(value, [true, false], path),
}

function checkAll(
  options: unknown,
  checks: Record<string, Check | undefined>,
  what: string,
  prefix = '',
): void {
  checkKeys(options, Object.keys(checks), what)
  for (const [name, value] of Object.entries(options as object)) {
    if (value !== undefined) checks[name]?.(value, prefix + name)
  }
}

/** Parses an HTTP or HTTPS URL. Error messages never show it, because it may contain a password. */
export function parseUrl(value: unknown, path: string): URL {
  const text = nonEmptyText(value, path)
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url
  throw invalid(path, 'must be a URL that starts with http:// or https://, such as "http://localhost:8086".')
}

const CHECKS: Record<keyof ClientOptions, Check | undefined> = {
  url: undefined,
  token: headerText,
  org: anyText,
  bucket: nonEmptyText,
  database: nonEmptyText,
  retentionPolicy: nonEmptyText,
  username: nonEmptyText,
  password: anyText,
  generation: (value, path) => oneOf(value, [1, 2, 3], path),
  precision: (value, path) => oneOf(value, PRECISIONS, path),
  defaultTags: checkTags,
  consistency: (value, path) => oneOf(value, CONSISTENCIES, path),
  gzip: (value, path) => oneOf(value, [true, false], path),
  timeout: undefined,
  retry: undefined,
  tls: (value) => checkAll(value, TLS_CHECKS, 'tls', 'tls.'),
  proxy: (value, path) => value === false || parseUrl(value, path),
  headers: checkHeaders,
  userAgent: headerText,
  poolSize: (value, path) => wholeNumber(value, 1, path),
  dispatcher: hasMethods('dispatch'),
  sqlTransport: (value, path) => oneOf(value, SQL_TRANSPORTS, path),
  logLevel: (value, path) => oneOf(value, LOG_LEVELS, path),
  logger: hasMethods('info', 'warn'),
}

const EXCLUSIVE: readonly (readonly [keyof ClientOptions, keyof ClientOptions, string])[] = [
  ['bucket', 'database', 'Use bucket for the v2 write route, or database for the 1.x route.'],
  ['bucket', 'retentionPolicy', 'Write the bucket as "database/policy".'],
  ['token', 'username', 'Use only one of them.'],
  ['dispatcher', 'tls', 'Set it on your dispatcher.'],
  ['dispatcher', 'proxy', 'Set it on your dispatcher.'],
  ['dispatcher', 'poolSize', 'Set it on your dispatcher.'],
]

/** Applies a user's `timeout` option over the `base` timeouts. */
export function resolveTimeouts(timeout: ClientOptions['timeout'], base: TimeoutSettings): TimeoutSettings {
  if (timeout === undefined) return base
  if (typeof timeout !== 'object') {
    const limit = toMilliseconds(timeout, 'timeout')
    return { connect: limit, read: limit, write: limit }
  }
  checkKeys(timeout, Object.keys(base), 'timeout')
  const limit = (name: keyof Timeouts): number =>
    toMilliseconds(timeout[name] ?? base[name], `timeout.${name}`)
  return { connect: limit('connect'), read: limit('read'), write: limit('write') }
}

/** Checks a client's options and fills in the defaults. */
export function toSettings(options: ClientOptions): Settings {
  checkAll(options, CHECKS, "the client's options")
  const url = parseUrl(options.url, 'url')
  for (const [one, other, fix] of EXCLUSIVE) {
    if (options[one] && options[other])
      throw new ValidationError(`${one} and ${other} exclude each other. ${fix}`)
  }
  if (url.search || url.username || url.password) {
    throw invalid('url', 'holds a query or credentials. Pass them as options, or use InfluxClient.fromUrl.')
  }
  if (options.sqlTransport === 'flight' && (options.proxy || options.dispatcher)) {
    throw invalid(
      'sqlTransport',
      'is "flight", which cannot go through a proxy or a dispatcher. Use "auto" or "http".',
    )
  }
  if (options.password && options.username === undefined) throw invalid('password', 'needs a username.')
  if (options.retentionPolicy && !options.database) throw invalid('retentionPolicy', 'needs a database.')
  if (!options.tls?.cert !== !options.tls?.key) throw invalid('tls', 'needs both cert and key, or neither.')

  const prefix = url.pathname.replace(/\/+$/, '')
  return {
    ...options,
    url: url.origin + prefix,
    origin: url.origin,
    prefix,
    timeouts: resolveTimeouts(options.timeout, DEFAULT_TIMEOUTS),
    retry: toRetryPolicy(options.retry),
  }
}
