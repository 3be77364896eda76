import type { FieldValue, Point, StoredType, Time } from '@influx-orm/core'
import { escapeName } from '@influx-orm/core/internal/line-protocol'
import {
  ALL_TIME,
  formatRfc3339,
  now,
  toDuration,
  toRangeBound,
  type Span,
} from '@influx-orm/core/internal/time'
import { checkFunctions, checkKeys, invalid } from '@influx-orm/core/internal/util'
import { checkNames, checkTypes } from '../checks.js'

/** A file of line protocol, gzipped if its name ends in `.gz`, or a stream that takes line protocol. */
export type FileTarget = { file: string; overwrite?: boolean } | { stream: NodeJS.WritableStream }

/** Returns what to write instead of a point: one point, several, or nothing. It may mutate its argument. */
export type Transform = (
  point: Point & { tags: Record<string, string>; fields: Record<string, FieldValue>; time: bigint },
) => Transformed | PromiseLike<Transformed>

type Transformed = Point | readonly Point[] | null | undefined

/** A point that was not stored. */
export interface BadPoint {
  /** Its line protocol, or its series and time if it cannot be written as that. */
  readonly point: string
  readonly reason: string
}

/** The progress of a copy. */
export interface CopyProgress {
  readonly points: number
  /** The number of field values read so far, out of `totalValues`. */
  readonly values: number
  readonly totalValues: number
  /** Everything before this time has been copied. */
  readonly resume: bigint
}

/** The options of `copy`. */
export interface CopyOptions {
  /** The source's bucket. Default: its client's. */
  bucket?: string
  /** The target's bucket. Default: its client's. */
  toBucket?: string
  /**
   * Renames the measurement in the target. Only one measurement can be copied, and the target may be the source
   * bucket.
   */
  toMeasurement?: string
  /** Default: all. */
  measurements?: readonly string[]
  /** A time, a day such as `2024-03-10` in UTC, or a duration from now. `stop` is exclusive. Default: all time. */
  start?: Time
  stop?: Time
  /** Where an earlier copy with the same options stopped. A file is then appended to. */
  resume?: Time
  /** The time range of each query, such as `6h`. By default it adapts to the density of the data. */
  slice?: string
  /** Converts these fields to another type. A point whose value would change is rejected. */
  types?: Readonly<Record<string, StoredType>>
  /** Stores these tags as fields: strings, or of the type in `types`. */
  tagsToFields?: readonly string[]
  /**
   * Runs after `types`, `tagsToFields` and `toMeasurement`. When copying within one bucket, it must not return a
   * measurement that is being read.
   */
  transform?: Transform
  /** Points per request. Default 5,000. */
  batchSize?: number
  /** The maximum number of concurrent requests. Default 4. */
  concurrency?: number
  onProgress?: (progress: CopyProgress) => void
  /** Called for each point that is rejected. */
  onBadPoint?: (point: BadPoint) => void
  signal?: AbortSignal
}

const HOOKS = ['transform', 'onProgress', 'onBadPoint'] as const
const KEYS = [
  ...['bucket', 'toBucket', 'measurements', 'start', 'stop', 'resume', 'slice', 'types'],
  ...['toMeasurement', 'tagsToFields', 'batchSize', 'concurrency', 'signal', ...HOOKS],
]

/** The time ranges of a copy. */
export interface Schedule {
  readonly whole: Span
  /** What is left after `resume`. */
  readonly rest: Span
  readonly slice: bigint | undefined
}

function toSlice(slice: string): bigint {
  const { months, nanoseconds } = toDuration(slice, '--slice')
  if (months === 0 && nanoseconds > 0n) return nanoseconds
  throw invalid('--slice', 'must be above zero, and in weeks or smaller units.')
}

/** Checks the options, and returns their times. */
export function checkCopyOptions(options: CopyOptions): Schedule {
  checkKeys(options, KEYS, 'the options of copy')
  checkNames(options.measurements, 'measurements')
  checkNames(options.tagsToFields, 'tagsToFields')
  if (options.toMeasurement !== undefined) escapeName('measurement', options.toMeasurement, 'The ')
  checkTypes(options.types)
  checkFunctions(options, HOOKS)
  const present = now()
  const bound = (name: 'start' | 'stop' | 'resume', otherwise: bigint): bigint => {
    const given = options[name]
    if (given === undefined) return otherwise
    const isDay = typeof given === 'string' && /^\d{4}-\d\d-\d\d$/.test(given)
    const time = toRangeBound(isDay ? `${given}T00:00:00Z` : given, `--${name}`, present)
    return time < ALL_TIME.start ? ALL_TIME.start : time > ALL_TIME.stop ? ALL_TIME.stop : time
  }
  const [start, stop] = [bound('start', ALL_TIME.start), bound('stop', ALL_TIME.stop)]
  if (start >= stop) throw invalid('--start', `must be before --stop, which is ${formatRfc3339(stop)}.`)
  const resume = bound('resume', start)
  return {
    whole: { start, stop },
    // A relative start moves between runs, so `resume` may be earlier than `start`.
    rest: { start: resume < stop ? resume : stop, stop },
    slice: options.slice === undefined ? undefined : toSlice(options.slice),
  }
}
