import { checkKeys, describe, invalid, wholeNumber } from '../util/checks.js'
import { toMilliseconds } from '../time/duration.js'
import type { RetryOptions } from './options.js'

/** {@link RetryOptions} with times in milliseconds. */
export type RetryPolicy = Readonly<Record<keyof RetryOptions, number>>

/** For a call that is awaited: survives a brief outage, and reports a dead server within four seconds. */
export const CALL_RETRY: RetryPolicy = {
  interval: 250,
  maxRetries: 4,
  maxDelay: 5_000,
  maxTime: 30_000,
  exponentialBase: 2,
}

/** For a background writer: survives an outage of five minutes. */
export const WRITER_RETRY: RetryPolicy = {
  interval: 500,
  maxRetries: Infinity,
  maxDelay: 15_000,
  maxTime: 300_000,
  exponentialBase: 2,
}

/** A {@link RetryPolicy} for writes. */
export interface WriteRetryPolicy extends RetryPolicy {
  /** Replaces `maxTime` once the server has sent a `Retry-After`. */
  readonly maxTimeWithRetryAfter: number
}

/** A writer's default. InfluxDB Cloud asks for up to five minutes when a quota is used up, and may then ask again. */
export const WRITER_MAX_TIME_WITH_RETRY_AFTER = 900_000

/** Checks a user's retry options, and returns those that are set. */
export function toRetryPolicy(options: RetryOptions | undefined): Partial<RetryPolicy> {
  if (options === undefined) return {}
  checkKeys(options, Object.keys(CALL_RETRY), 'retry')
  const policy: Partial<Record<keyof RetryOptions, number>> = {}
  for (const name of ['interval', 'maxDelay', 'maxTime'] as const) {
    if (options[name] !== undefined) policy[name] = toMilliseconds(options[name], `retry.${name}`)
  }
  const { maxRetries, exponentialBase } = options
  if (maxRetries !== undefined) {
    policy.maxRetries = maxRetries === Infinity ? maxRetries : wholeNumber(maxRetries, 0, 'retry.maxRetries')
  }
  if (exponentialBase !== undefined) {
    if (!(Number.isFinite(exponentialBase) && exponentialBase >= 1)) {
      throw invalid(
        'retry.exponentialBase',
        `must be a number of at least 1, got ${describe(exponentialBase)}.`,
      )
    }
    policy.exponentialBase = exponentialBase
  }
  return policy
}
