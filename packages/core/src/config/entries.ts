import { invalid, oneOf, setOwn, suggest } from '../util/checks.js'
import type { ValidationError } from '../errors.js'
import { toMilliseconds } from '../time/duration.js'
import { readSmallFile } from './files/read.js'
import type { ClientOptions, Timeouts, TlsOptions } from './options.js'
import { CONSISTENCIES, LOG_LEVELS, parseUrl, PRECISIONS, SQL_TRANSPORTS } from './settings.js'

/** One setting as text: an environment variable, a line of a file, or a parameter of a connection string. */
export interface Entry {
  readonly key: string
  readonly value: string
  /** Identifies the entry in error messages, which never show the value because it may be a secret. */
  readonly label: string
}

/** Options under construction. */
interface Draft extends Partial<ClientOptions> {
  timeout?: Timeouts
  isBasicAuth?: boolean
}

type Apply = (draft: Draft, entry: Entry) => unknown

/** Parses the usual spellings of true and false. */
export function toBoolean({ value, label }: Entry): boolean {
  if (/^(true|yes|on|1)$/i.test(value)) return true
  if (/^(false|no|off|0)$/i.test(value)) return false
  throw invalid(label, 'must be true or false.')
}

function toDelay({ value, label }: Entry): number {
  return /^\d+(_\d+)*(\.\d+)?$/.test(value)
    ? Number(value.replaceAll('_', ''))
    : toMilliseconds(value.toLowerCase(), label)
}

function toCount({ value, label }: Entry): number {
  if (/^[1-9]\d{0,8}$/.test(value)) return Number(value)
  throw invalid(label, 'must be a whole number of at least 1.')
}

function option<Name extends keyof Draft>(name: Name, parse: (entry: Entry) => Draft[Name]): Apply {
  return (draft, entry) => (draft[name] = parse(entry))
}

function tls<Name extends keyof TlsOptions>(name: Name, parse: (entry: Entry) => TlsOptions[Name]): Apply {
  return (draft, entry) => (draft.tls = { ...draft.tls, [name]: parse(entry) })
}

function timeout(name: keyof Timeouts): Apply {
  return (draft, entry) => (draft.timeout = { ...draft.timeout, [name]: toDelay(entry) })
}

function choice<const T>(choices: readonly T[]): (entry: Entry) => T {
  return ({ value, label }) => oneOf(value.toLowerCase(), choices, label)
}

const text = (entry: Entry): string => entry.value
const fileBytes = (entry: Entry): Buffer => readSmallFile(entry.value, entry.label)

/** The settings of the Python client, the Java client and the influx CLI, plus our own. */
const SETTINGS: Readonly<Record<string, Apply>> = {
  url: applyUrl,
  token: option('token', text),
  org: option('org', text),
  bucket: option('bucket', text),
  database: option('database', text),
  retentionPolicy: option('retentionPolicy', text),
  username: option('username', text),
  password: option('password', text),
  precision: option('precision', choice(PRECISIONS)),
  consistency: option('consistency', choice(CONSISTENCIES)),
  logLevel: option('logLevel', choice(LOG_LEVELS)),
  sqlTransport: option('sqlTransport', choice(SQL_TRANSPORTS)),
  gzip: option('gzip', toBoolean),
  proxy: option('proxy', text),
  clientType: option('userAgent', text),
  timeout: (draft, entry) => {
    const limit = toDelay(entry)
    draft.timeout = { connect: limit, read: limit, write: limit, ...draft.timeout }
  },
  connectTimeout: timeout('connect'),
  readTimeout: timeout('read'),
  writeTimeout: timeout('write'),
  verify_ssl: tls('verify', toBoolean),
  ssl_ca_cert: tls('ca', fileBytes),
  cert_file: tls('cert', fileBytes),
  cert_key_file: tls('key', fileBytes),
  cert_key_password: tls('passphrase', text),
  connection_pool_maxsize: option('poolSize', toCount),
  auth_basic: option('isBasicAuth', toBoolean),
}

const SETTING_NAMES = Object.keys(SETTINGS)
// A connection string must not make the client read files.
const URL_PARAMETERS = SETTING_NAMES.filter((name) => name !== 'url' && !name.includes('cert'))

function normalise(key: string): string {
  return key.toLowerCase().replaceAll('_', '')
}

/** The setting that a key names, if any. Case and underscores are ignored. */
function settingOf(key: string): string | undefined {
  return SETTING_NAMES.find((name) => normalise(name) === normalise(key))
}

function decode(part: string, label: string): string {
  try {
    return decodeURIComponent(part)
  } catch {
    throw invalid(
      label,
      'has a % in its username or password that does not start an escape. Write it as %25.',
    )
  }
}

/** Any URL may be a connection string. */
function applyUrl(draft: Draft, { value, label }: Entry): void {
  const url = parseUrl(value, label)
  if (url.hash) throw invalid(label, 'holds a #. Write it as %23.')
  draft.url = url.origin + url.pathname
  if (url.username) draft.username = decode(url.username, label)
  if (url.password) draft.password = decode(url.password, label)
  for (const [key, parameter] of url.searchParams) {
    if (!URL_PARAMETERS.includes(settingOf(key) ?? '')) throw unknownParameter(key, label)
    apply(draft, { key, value: parameter, label: `${key} in ${label}` })
  }
}

function unknownParameter(key: string, label: string): ValidationError {
  // A long name is probably a token that is missing its "token=", so do not show it.
  const shown = key.length <= 24 ? `the unknown parameter "${key}"` : 'an unknown parameter'
  return invalid(label, `has ${shown}. ${suggest(key, URL_PARAMETERS)}`)
}

function apply(draft: Draft, entry: Entry): void {
  const name = settingOf(entry.key)
  if (name === undefined || entry.value === '') return
  checkDecoded(entry)
  SETTINGS[name]!(draft, entry)
}

function checkDecoded({ key, value, label }: Entry): void {
  if ((key + value).includes('\ufffd')) throw invalid(label, 'is not UTF-8. Save it as UTF-8.')
}

/** Converts entries to options. Empty entries and unknown keys are ignored. */
export function toOptions(settings: readonly Entry[], tags: readonly Entry[] = []): Partial<ClientOptions> {
  const draft: Draft = {}
  for (const entry of settings) apply(draft, entry)
  for (const entry of tags) {
    checkDecoded(entry)
    if (entry.value !== '') setOwn((draft.defaultTags ??= {}), entry.key, entry.value)
  }
  // The Python client can read both the certificate and its key from one file.
  if (draft.tls?.cert) draft.tls.key ??= draft.tls.cert

  const { isBasicAuth, ...options } = draft
  if (!isBasicAuth || options.token === undefined) return options
  const { token, ...others } = options
  const [username, ...password] = token.split(':')
  return { ...others, username, password: password.join(':') }
}

/** Whether a key is a known setting. Config files also contain the settings of other programs. */
export function isSetting(key: string): boolean {
  return settingOf(key) !== undefined
}
