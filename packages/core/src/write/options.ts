import { resolve } from 'node:path'
import { checkFunctions, checkKeys, nonEmptyText, oneOf, wholeNumber } from '../util/checks.js'
import { bucketOf } from '../config/buckets.js'
import type { CallOptions, Consistency, Precision, RetryOptions } from '../config/options.js'
import {
  CALL_RETRY,
  WRITER_MAX_TIME_WITH_RETRY_AFTER,
  WRITER_RETRY,
  type WriteRetryPolicy,
} from '../config/retry-policy.js'
import { CONSISTENCIES, PRECISIONS, resolveTimeouts } from '../config/settings.js'
import type { Connection } from '../connection.js'
import type { Dropped, InfluxError } from '../errors.js'
import { checkTags } from '../line-protocol/names.js'
import type { LineOptions } from '../line-protocol/point.js'
import { toMilliseconds, type Delay } from '../time/duration.js'

/** Counts of points. At any moment `accepted` is `acknowledged + dropped + buffered`. */
export interface WriteStats {
  /** Includes the points that were in the spool when the writer opened it. */
  readonly accepted: number
  readonly acknowledged: number
  /** Points sent again after a failed request. A point is counted for each retry. */
  readonly retried: number
  readonly dropped: number
  /** Waiting in memory or in the spool, or in flight. */
  readonly buffered: number
}

/** The options that `client.write` and `client.writer` share. Omitted options default to the client's. */
export interface DeliveryOptions extends Pick<CallOptions, 'timeout'> {
  bucket?: string
  /** Times are rounded down to this unit. It is also the unit of the times in raw line protocol. */
  precision?: Precision
  /** Added to the client's default tags. */
  defaultTags?: Record<string, string>
  gzip?: boolean
  consistency?: Consistency
  /** The most points in one request. Default 5,000. */
  batchSize?: number
  /** The most bytes in one request, before compression. Default 4 MiB. */
  maxBatchBytes?: number
  /** How many requests may be in flight at once. Default 1. The values of one point are still sent in order. */
  concurrency?: number
  retry?: RetryOptions
  /** Called when the server has acknowledged points. */
  onAcknowledge?: (event: { points: number }) => unknown
  /** Called before points are sent again. `delay` is in milliseconds. */
  onRetry?: (event: { points: number; attempt: number; delay: number; error: InfluxError }) => unknown
  /** Called with every point that is dropped. */
  onDrop?: (dropped: Dropped) => unknown
}

/** The options of one `client.write`. */
export interface WriteOptions extends DeliveryOptions, CallOptions {}

/**
 * Where and how a writer keeps its points on disk until the server has acknowledged them.
 *
 * @example
 * ```ts
 * const writer = client.writer({ spool: { directory: './spool', maxBytes: 2 ** 30 } })
 * await writer.write({ measurement: 'cpu', fields: { load: 0.5 } }) // now it would survive a crash
 * ```
 */
export interface SpoolOptions {
  /** A directory for this writer alone. It is created if necessary, and made private to the user. */
  directory: string
  /**
   * The maximum size of the spool. When it is full, `write` waits and `push` reports to `onDrop`. Default 1
   * GiB.
   */
  maxBytes?: number
  /**
   * How soon points are synced to disk, after which they also survive a power cut. With `'always'` instead of
   * a delay, they are synced before `write` resolves. Default 1 s.
   */
  sync?: Delay
  /**
   * Called when the disk starts to fail, for example when it is full. Meanwhile the writer keeps points in
   * memory.
   */
  onError?: (error: InfluxError) => unknown
}

/** The options of a background writer. */
export interface WriterOptions extends DeliveryOptions {
  /** How long a batch that is not full waits for more points. Default 1 s. */
  flushInterval?: Delay
  /** Up to this much is added to each `flushInterval`, so that many processes do not send at once. Default 0. */
  jitter?: Delay
  /**
   * `write` waits while this many points are buffered. At twice as many, further points are dropped. Default
   * 250,000.
   */
  maxBuffered?: number
  /** Like `maxBuffered`, in bytes. Default 64 MiB. */
  maxBufferedBytes?: number
  /** Keeps the points on disk, so that neither a crash nor a long outage loses them. */
  spool?: SpoolOptions
}

type Hooks = Pick<DeliveryOptions, 'onAcknowledge' | 'onRetry' | 'onDrop'>

/** {@link SpoolOptions}, checked and with their defaults. */
export interface SpoolSettings extends Pick<SpoolOptions, 'onError'> {
  /** An absolute path. */
  readonly directory: string
  readonly maxBytes: number
  readonly sync: number | 'always'
  /** The org and the bucket identify the destination of the points. */
  readonly org: string | undefined
}

/** The options of a write, checked and with their defaults. */
export interface WriteSettings extends LineOptions, Hooks, Pick<DeliveryOptions, 'timeout' | 'consistency'> {
  readonly bucket: string
  readonly gzip: boolean | undefined
  readonly batchSize: number
  readonly maxBatchBytes: number
  readonly concurrency: number
  readonly retry: WriteRetryPolicy
  readonly flushInterval: number
  readonly jitter: number
  readonly maxBuffered: number
  readonly maxBufferedBytes: number
  readonly spool: SpoolSettings | undefined
}

const MIB = 1024 * 1024
const HOOKS = ['onAcknowledge', 'onRetry', 'onDrop'] as const
const SHARED_KEYS = [
  ...['bucket', 'precision', 'defaultTags', 'gzip', 'consistency', 'timeout'],
  ...['batchSize', 'maxBatchBytes', 'concurrency', 'retry', ...HOOKS],
]
const WRITE_KEYS = [...SHARED_KEYS, 'signal']
const WRITER_KEYS = [...SHARED_KEYS, 'flushInterval', 'jitter', 'maxBuffered', 'maxBufferedBytes', 'spool']

function toSpoolSettings(options: SpoolOptions, org: string | undefined): SpoolSettings {
  checkKeys(options, ['directory', 'maxBytes', 'sync', 'onError'], 'spool')
  checkFunctions(options, ['onError'])
  return {
    directory: resolve(nonEmptyText(options.directory, 'spool.directory')),
    maxBytes: wholeNumber(options.maxBytes ?? 1024 * MIB, 1024, 'spool.maxBytes'),
    sync: options.sync === 'always' ? 'always' : toMilliseconds(options.sync ?? 1_000, 'spool.sync'),
    onError: options.onError,
    org,
  }
}

function toRetry(connection: Connection, own: RetryOptions | undefined, isWriter: boolean): WriteRetryPolicy {
  const policy = connection.retryPolicy(own, isWriter ? WRITER_RETRY : CALL_RETRY)
  const isDefault = isWriter && (own?.maxTime ?? connection.settings.retry.maxTime) === undefined
  return Object.assign(policy, {
    maxTimeWithRetryAfter: isDefault ? WRITER_MAX_TIME_WITH_RETRY_AFTER : policy.maxTime,
  })
}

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
  resolveTimeouts(options.timeout, settings.timeouts)

  const batchSize = wholeNumber(options.batchSize ?? 5_000, 1, 'batchSize')
  const concurrency = wholeNumber(options.concurrency ?? 1, 1, 'concurrency')
  // A single write encodes just far enough ahead that no request has to wait for its batch.
  const maxBuffered = options.maxBuffered ?? (isWriter ? 250_000 : batchSize * (concurrency + 2))
  const maxBatchBytes = wholeNumber(options.maxBatchBytes ?? 4 * MIB, 1, 'maxBatchBytes')
  const spool = options.spool === undefined ? undefined : toSpoolSettings(options.spool, settings.org)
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
    // A spool takes whole batches, so several must fit in it.
    maxBatchBytes: spool ? Math.min(maxBatchBytes, Math.floor(spool.maxBytes / 4)) : maxBatchBytes,
    concurrency,
    retry: toRetry(connection, options.retry, isWriter),
    flushInterval: toMilliseconds(options.flushInterval ?? 1_000, 'flushInterval'),
    jitter: toMilliseconds(options.jitter ?? 0, 'jitter'),
    maxBuffered: wholeNumber(Math.min(maxBuffered, Number.MAX_SAFE_INTEGER), 1, 'maxBuffered'),
    maxBufferedBytes: wholeNumber(options.maxBufferedBytes ?? 64 * MIB, 1, 'maxBufferedBytes'),
    spool,
    onAcknowledge: options.onAcknowledge,
    onRetry: options.onRetry,
    onDrop: options.onDrop,
  }
}
