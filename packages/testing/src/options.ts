import { ValidationError, type Time } from '@influx-orm/core'
import { toDuration, toStorableTime } from '@influx-orm/core/internal/time'
import { checkKeys, invalid, nonEmptyText, oneOf, wholeNumber } from '@influx-orm/core/internal/util'
import { ApiError } from './api-error.js'
import { SECOND } from './go/time.js'
import { DEFAULT_LIMITS, type Limits } from './limits.js'
import { createBucket, type Onboarding, orgByName, setUp } from './storage/catalog.js'
import { Instance } from './storage/instance.js'

/** How a fake starts. */
export interface FakeInfluxOptions {
  /** On 127.0.0.1. Default: any free port. */
  port?: number
  /** Default: `test-org`. */
  org?: string
  /** Default: `test-bucket`. */
  bucket?: string
  /** The operator token. Default: `test-token`. */
  token?: string
  /** With `false` it starts as a fresh InfluxDB does, and waits for `POST /api/v2/setup`. */
  setup?: boolean
  /** Starts with the clock stopped at this time. */
  now?: Time
  limits?: Partial<Limits>
}

/** A longer body would not fit a string, and a deeper query could exhaust the call stack. */
const MAX_LIMITS: Limits = { bodyBytes: 500 * 1024 * 1024, resultRows: Infinity, nesting: 1000 }

function checkLimits(given: Partial<Limits>): Limits {
  checkKeys(given, Object.keys(DEFAULT_LIMITS), 'limits')
  const limit = (name: keyof Limits): number => {
    const value = wholeNumber(given[name] ?? DEFAULT_LIMITS[name], 1, `limits.${name}`)
    if (value > MAX_LIMITS[name]) throw invalid(`limits.${name}`, `must be at most ${MAX_LIMITS[name]}.`)
    return value
  }
  return { bodyBytes: limit('bodyBytes'), resultRows: limit('resultRows'), nesting: limit('nesting') }
}

/** Converts a server error into a `ValidationError` for the caller. */
function explained(what: string, action: () => unknown): void {
  try {
    action()
  } catch (error) {
    throw error instanceof ApiError
      ? new ValidationError(`The fake cannot ${what}: ${error.message}.`)
      : error
  }
}

export function addBucket(
  instance: Instance,
  org: string,
  name: string,
  options: { retention?: string },
): void {
  checkKeys(options, ['retention'], 'the options of createBucket')
  const { months, nanoseconds } = toDuration(options.retention ?? '0s', 'retention')
  if (months !== 0) throw invalid('retention', 'must have a fixed length. Give days, such as "30d".')
  if (nanoseconds % SECOND !== 0n) throw invalid('retention', 'must be whole seconds.')
  const wanted = { name: nonEmptyText(name, 'name'), retentionSeconds: Number(nanoseconds / SECOND) }
  explained('create the bucket', () =>
    createBucket(instance, { ...wanted, orgID: orgByName(instance, org).id }),
  )
}

/** Checks the options, and makes the instance that they describe. */
export function prepare(options: FakeInfluxOptions): {
  instance: Instance
  port: number
  account: Required<Pick<Onboarding, 'org' | 'bucket' | 'token'>>
} {
  checkKeys(options, ['port', 'org', 'bucket', 'token', 'setup', 'now', 'limits'], "the fake's options")
  const port = wholeNumber(options.port ?? 0, 0, 'port')
  if (port > 65_535) throw invalid('port', `must be at most 65535, got ${port}.`)
  const name = (key: 'org' | 'bucket' | 'token'): string => nonEmptyText(options[key] ?? `test-${key}`, key)
  const account = { org: name('org'), bucket: name('bucket'), token: name('token') }

  const instance = new Instance(checkLimits(options.limits ?? {}))
  if (options.now !== undefined) instance.frozenAt = toStorableTime(options.now, 'now')
  if (oneOf(options.setup ?? true, [true, false], 'setup')) {
    explained('be set up', () => setUp(instance, { username: 'admin', ...account }))
  }
  return { instance, port, account }
}
