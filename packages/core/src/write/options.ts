import { checkFunctions, checkKeys, oneOf, wholeNumber } from '../checks.js'
import { bucketOf } from '../config/buckets.js'
import type { CallOptions, Consistency, Precision, RetryOptions } from '../config/options.js'
import { CALL_RETRY, WRITER_RETRY, type RetryPolicy } from '../config/retry-policy.js'
import { CONSISTENCIES, PRECISIONS, toLimits } from '../config/settings.js'
import type { Connection } from '../connection.js'
import type { Dropped, InfluxError } from '../errors.js'
import { checkTags } from '../line-protocol/names.js'
import type { LineOptions } from '../line-protocol/point.js'
import { toMilliseconds, type Delay } from '../time/duration.js'

/** Counts of points. At any moment `accepted` is `acknowledged + dropped + buffered`. */
export interface WriteStats {
  readonly accepted: number
  readonly acknowledged: number
  /** Sent again after a passing failure. A point counts each time. */
  readonly retried: number
  readonly dropped: number
  /** Waiting, or on their way. */
  readonly buffered: number
}

/** What `client.write` and `client.writer` both take. Left out, an option is the client's. */
export interface DeliveryOptions extends Pick<CallOptions, 'timeout'> {
  bucket?: string
  /** Times are floored to it. It is also the unit of the times in raw line protocol. */
  precision?: Precision
  /** Added to the client's default tags. */
  defaultTags?: Record<string, string>
  gzip?: boolean
  consistency?: Consistency
  /** The most points in one request. Default 5,000. */
  batchSize?: number
  /** The most bytes in one request, before compression. Default 4 MiB. */
  maxBatchBytes?: number
  /** How many requests may be under way at once. Default 1. The later value of a point wins all the same. */
  concurrency?: number
  retry?: RetryOptions
  /** Called when the server has acknowledged points. */
  onAcknowledge?: (event: { points: number }) => unknown
  /** Called before points are sent again. `delay` is in milliseconds. */
  onRetry?: (event: { points: number; attempt: number; delay: number; error: InfluxError }) => unknown
  /** Gets every point that is given up. */
  onDrop?: (dropped: Dropped) => unknown
}

/** The options of one `client.write`. */
export interface WriteOptions extends DeliveryOptions, CallOptions {}

/** The options of a background writer. */
export interface WriterOptions extends DeliveryOptions {
  /** How long a batch that is not full waits for more points. Default 1 s. */
  flushInterval?: Delay
  /** Up to this much is added to each `flushInterval`, so that many processes do not send at once. Default 0. */
  jitter?: Delay
  /** `write` waits while this many points are buffered; at twice as many, more are dropped. Default 250,000. */
  maxBuffered?: number
  /** The same in bytes. Default 64 MiB. */
  maxBufferedBytes?: number
}

type Hooks = Pick<DeliveryOptions, 'onAcknowledge' | 'onRetry' | 'onDrop'>

/** The options of a write, checked and with their defaults. */
export interface WriteSettings extends LineOptions, Hooks, Pick<DeliveryOptions, 'timeout' | 'consistency'> {
  readonly bucket: string
  readonly gzip: boolean | undefined
  readonly batchSize: number
  readonly maxBatchBytes: number
  readonly concurrency: number
  readonly retry: RetryPolicy
  readonly flushInterval: number
  readonly jitter: number
  readonly maxBuffered: number
  readonly maxBufferedBytes: number
}

const MIB = 1024 * 1024
const HOOKS = ['onAcknowledge', 'onRetry', 'onDrop'] as const
const SHARED_KEYS = [
  ...['bucket', 'precision', 'defaultTags', 'gzip', 'consistency', 'timeout'],
  ...['batchSize', 'maxBatchBytes', 'concurrency', 'retry', ...HOOKS],
]
const WRITE_KEYS = [...SHARED_KEYS, 'signal']
const WRITER_KEYS = [...SHARED_KEYS, 'flushInterval', 'jitter', 'maxBuffered', 'maxBufferedBytes']

/** Checks the options of `client.write` or of a writer. */
export function toWriteSettings(
  connection: Connection,
  options: WriterOptions,
  kind: 'write' | 'writer',
): WriteSettings {
  const isWriter = kind === 'writer'
  checkKeys(options, isWriter ? WRITER_KEYS : WRITE_KEYS, `the options of ${kind}`)
  const { settings } = connection
  checkFunctions(options, HOOKS)
  if (options.defaultTags !== undefined) checkTags(options.defaultTags, 'defaultTags')
  toLimits(options.timeout, settings.timeouts)

  const batchSize = wholeNumber(options.batchSize ?? 5_000, 1, 'batchSize')
  const concurrency = wholeNumber(options.concurrency ?? 1, 1, 'concurrency')
  // One call keeps just enough encoded ahead that no request waits for its batch.
  const maxBuffered = options.maxBuffered ?? (isWriter ? 250_000 : batchSize * (concurrency + 2))
  const consistency = options.consistency ?? settings.consistency
  return {
    bucket: bucketOf(settings, options.bucket),
    precision: oneOf(options.precision ?? settings.precision ?? 'ns', PRECISIONS, 'precision'),
    defaultTags: (options.defaultTags ?? settings.defaultTags) && {
      ...settings.defaultTags,
      ...options.defaultTags,
    },
    gzip: options.gzip === undefined ? undefined : oneOf(options.gzip, [true, false], 'gzip'),
    consistency: consistency && oneOf(consistency, CONSISTENCIES, 'consistency'),
    timeout: options.timeout,
    batchSize,
    maxBatchBytes: wholeNumber(options.maxBatchBytes ?? 4 * MIB, 1, 'maxBatchBytes'),
    concurrency,
    retry: connection.retryPolicy(options.retry, isWriter ? WRITER_RETRY : CALL_RETRY),
    flushInterval: toMilliseconds(options.flushInterval ?? 1_000, 'flushInterval'),
    jitter: toMilliseconds(options.jitter ?? 0, 'jitter'),
    maxBuffered: wholeNumber(Math.min(maxBuffered, Number.MAX_SAFE_INTEGER), 1, 'maxBuffered'),
    maxBufferedBytes: wholeNumber(options.maxBufferedBytes ?? 64 * MIB, 1, 'maxBufferedBytes'),
    onAcknowledge: options.onAcknowledge,
    onRetry: options.onRetry,
    onDrop: options.onDrop,
  }
}
