import { InfluxError } from '@influx-orm/core'
import { formatRfc3339 } from '@influx-orm/core/internal/time'
import { counted } from './words.js'

function sentence(text: string): string {
  return /[.?]$/.test(text) ? text : `${text}.`
}

/** An import stopped part of the way. Its `code` is that of its `cause`. */
export class ImportError extends InfluxError {
  protected static override readonly kind: string = 'ImportError'
  declare readonly cause: InfluxError

  constructor(
    cause: InfluxError,
    /** How many rows the server had acknowledged. */
    readonly stored: number,
  ) {
    super(cause.code, `${sentence(cause.message)} Stopped with ${counted(stored, 'row')} stored.`, { cause })
  }
}

/** A copy stopped part of the way. Its `code` is that of its `cause`. */
export class CopyError extends InfluxError {
  protected static override readonly kind: string = 'CopyError'
  declare readonly cause: InfluxError

  constructor(
    cause: InfluxError,
    /** All before this time, in nanoseconds, is done. Pass it as `resume`. */
    readonly resume: bigint,
  ) {
    const advice = `To go on, run the same command with --resume ${formatRfc3339(resume)}`
    super(cause.code, `${sentence(cause.message)} ${advice}`, { cause })
  }
}
