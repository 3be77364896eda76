import { HttpError } from '../../errors.js'
import { Batch } from '../batch/batch.js'
import type { QueuedBatch } from '../queue/queue.js'
import { hasUnsafeTime, isUnsafeOnV3, unsafeTimeError } from './end-of-time.js'
import { NewShardLimit } from './new-shards.js'
import { adviceOn, findRejectedLines } from './rejected-lines.js'
import type { Retrier, SendContext } from './retrier.js'

/** Sends a batch, splitting it as needed, and counts each point as acknowledged or dropped. */
export class Delivery {
  readonly #newShards = new NewShardLimit()
  #hasShards: Promise<boolean> | undefined
  /** The smallest body size that the server has rejected as too large. */
  #tooLarge = Infinity

  constructor(
    private readonly context: SendContext,
    private readonly retrier: Retrier,
  ) {}

  /** Never rejects. The parts of a batch go one after another, so that they arrive in order. */
  async deliver({ batch, queuedAt, isOnDisk }: QueuedBatch): Promise<'settled' | 'left in the spool'> {
    const { counters } = this.context
    const parts = hasUnsafeTime(batch) ? await this.#dropUnsafeTimes(batch) : [batch]
    for (let part = parts.shift(); part; part = parts.shift()) {
      if (part.size > 1 && part.byteLength >= this.#tooLarge) {
        parts.unshift(...part.split())
        continue
      }
      const admission = this.#newShards.admit(part)
      if (admission.count < part.size) {
        this.#newShards.finish(admission, false)
        parts.unshift(...(await this.#keepToNewShardLimit(part, admission.count)))
        continue
      }

      const rejection = await this.retrier.send(part, queuedAt)
      this.#newShards.finish(admission, rejection === undefined)
      if (!rejection) {
        counters.acknowledge(part.size)
      } else if (rejection.kind === 'request') {
        if (isOnDisk) return 'left in the spool'
        counters.fail(
          [part, ...parts].flatMap((left) => left.lines()),
          rejection.error,
        )
        break
      } else {
        const { kind, error } = rejection
        parts.unshift(...(kind === 'lines' ? this.#dropRejected(part, error) : this.#shrink(part, error)))
      }
    }
    return 'settled'
  }

  /** False if the server's version cannot be found out. */
  #isV3(): Promise<boolean> {
    const { connection, settings, signal } = this.context
    return connection.generation({ signal, timeout: settings.timeout }).then(
      (version) => version === 3,
      () => false,
    )
  }

  /** Returns what is left to send. InfluxDB 1 and 2 can store these times. */
  async #dropUnsafeTimes(batch: Batch): Promise<Batch[]> {
    if (!(await this.#isV3())) return [batch]
    const lines = batch.lines()
    this.context.counters.drop({ lines: lines.filter(isUnsafeOnV3), inputs: [], error: unsafeTimeError() })
    const others = lines.filter((line) => !isUnsafeOnV3(line))
    return others.length === 0 ? [] : [Batch.of(others)]
  }

  /** Returns the parts to try next, when only the first `admitted` lines of a batch may be sent now. */
  async #keepToNewShardLimit(batch: Batch, admitted: number): Promise<Batch[]> {
    // InfluxDB 3 has no shards.
    this.#hasShards ??= this.#isV3().then((isV3) => !isV3)
    if (!(await this.#hasShards)) this.#newShards.disable()
    else if (admitted > 0) return batch.split(admitted)
    else await this.#newShards.change()
    return [batch]
  }

  /** Returns the halves of a batch that was too large. A single line is dropped. */
  #shrink(batch: Batch, error: HttpError): Batch[] {
    if (batch.size === 1) {
      this.context.counters.drop({ lines: batch.lines(), inputs: [], error })
      return []
    }
    this.#tooLarge = Math.min(this.#tooLarge, batch.byteLength)
    return batch.split()
  }

  /**
   * Drops or acknowledges the lines that the server's message accounts for, and returns the parts to send
   * again.
   */
  #dropRejected(batch: Batch, error: HttpError): Batch[] {
    const { counters } = this.context
    const found = findRejectedLines(batch.lines(), error.reason)
    // Writes are idempotent, so bisecting finds the bad lines no matter which lines the server stored.
    if (!found) return batch.split()
    const { rejected, others, proves } = found
    if (proves === 'neither') {
      // Send the suspect lines separately, so that the next response is only about them.
      const [suspects, rest] = [Batch.of(rejected), Batch.of(others)]
      return suspects.mayOverlap(rest) ? batch.split() : [suspects, rest]
    }
    const message = error.message + adviceOn(error.reason)
    counters.drop({ lines: rejected, inputs: [], error: new HttpError('write_rejected', message, error) })
    if (others.length === 0) return []
    // After a 500, it is not known whether the other lines were stored.
    if (proves === 'rejected' || error.status === 500) return [Batch.of(others)]
    counters.acknowledge(others.length)
    return []
  }
}
