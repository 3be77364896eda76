import { InfluxError } from '@influx-orm/core'
import { formatRfc3339 } from '@influx-orm/core/internal/time'
import { pluralize } from './format.js'

function sentence(text: string): string {
  return /[.?]$/.test(text) ? text : `${text}.`
}

/** An import failed partway. Its `code` is that of its `cause`. */
export class ImportError extends InfluxError {
  protected static override readonly kind: string = 'ImportError'
  declare readonly cause: InfluxError

  constructor(
    cause: InfluxError,
    /** How many rows the server had acknowledged. */
    readonly stored: number,
  ) {
    super(cause.code, `${sentence(cause.message)} Stopped with ${pluralize(stored, 'row')} stored.`, {
      cause,
    })
  }
}

/** A copy failed partway. Its `code` is that of its `cause`. */
export class CopyError extends InfluxError {
  protected static override readonly kind: string = 'CopyError'
  declare readonly cause: InfluxError

  constructor(
    cause: InfluxError,
    /** Everything before this time, in nanoseconds, has been copied. Pass it as `resume`. */
    readonly resume: bigint,
  ) {
    const advice = `To continue, run the same command with --resume ${formatRfc3339(resume)}`
    super(cause.code, `${sentence(cause.message)} ${advice}`, { cause })
  }
}
