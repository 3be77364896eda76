import type { Connection } from '../connection.js'
import { AbortError, type Dropped, type InfluxError } from '../errors.js'
import { onAbort } from '../http/abort.js'
import type { Batch } from './batch.js'
import { Batcher } from './batcher.js'
import { asInfluxError, Intake, type PrepareEncoder, type Sink } from './intake.js'
import { Ledger } from './ledger.js'
import { toWriteSettings, type WriteOptions, type WriteSettings } from './options.js'
import { Outbox } from './outbox.js'
import { Refusals } from './refusals.js'
import { isAsyncIterable, isIterable, isSubscribable, isText } from './sources.js'

/** How many dropped points an error carries when `onDrop` has been given them all. */
export const KEPT_BESIDE_HOOK = 10_000

/** One call of `client.write` or `repository.save`. */
class SingleWrite {
  readonly #ledger: Ledger
  readonly #outbox: Outbox
  readonly #intake: Intake
  #stopReading: AbortController | undefined

  constructor(
    connection: Connection,
    private readonly settings: WriteSettings,
    prepare: PrepareEncoder | undefined,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.#ledger = new Ledger(settings, {
      logger: connection.transport.logger,
      keep: settings.onDrop ? KEPT_BESIDE_HOOK : Infinity,
      // What failed one request, such as a wrong token, would fail all the others.
      onFailure: (error) => this.#stop(error),
    })
    this.#outbox = new Outbox(connection, settings, this.#ledger, signal)
    this.#intake = new Intake(settings, this.#outbox, prepare)
  }

  async run(source: unknown): Promise<void> {
    const forget = onAbort(this.signal, (reason) => this.#stop(new AbortError(reason)))
    try {
      const isLazy =
        !Array.isArray(source) && (isIterable(source) || isAsyncIterable(source) || isSubscribable(source))
      const interruption = await (isLazy || isText(source)
        ? this.#stream(source)
        : this.#checkThenSend(source))
      await this.#outbox.settled()
      const note = interruption ? '; the rest of the source was not read' : ''
      const error = this.#ledger.takeError(interruption, note)
      if (error) throw error
    } finally {
      forget()
    }
  }

  #stop(error: InfluxError): void {
    this.#outbox.stop(error)
    this.#stopReading?.abort()
  }

  /** Points that are all at hand are all checked before any is sent. */
  async #checkThenSend(source: unknown): Promise<undefined> {
    const batches: Batch[] = []
    const badLines: Dropped[] = []
    const refusals = new Refusals()
    const sink: Sink = {
      batcher: new Batcher(this.settings, (batch) => batches.push(batch)),
      refuse: (dropped, index) =>
        dropped.lines.length > 0 ? badLines.push(dropped) : refusals.add(dropped.error, index),
      isDone: () => false,
    }
    if (Array.isArray(source)) await this.#intake.pull(source, sink, undefined)
    else this.#intake.take(source, sink)
    refusals.check('Nothing was sent.')

    sink.batcher.seal()
    for (const dropped of badLines) this.#ledger.drop(dropped)
    for (const batch of batches.splice(0)) this.#outbox.put(batch)
    return undefined
  }

  /** Returns the reason, if the source was not read to its end. */
  async #stream(source: unknown): Promise<InfluxError | undefined> {
    const sink: Sink = {
      batcher: new Batcher(this.settings, (batch) => this.#outbox.put(batch)),
      refuse: (dropped) => this.#ledger.drop(dropped),
      // A text is at hand whole, so the rest of it is still read, to be handed back.
      isDone: () => this.#outbox.stopped !== undefined && !isText(source),
    }
    if (sink.isDone()) return this.#outbox.stopped
    // A slow source must not hold its points back until a batch is full.
    const timer = setInterval(() => this.#outbox.points === 0 && sink.batcher.seal(), 1_000).unref()
    try {
      const { signal } = (this.#stopReading = new AbortController())
      const ended = await (isSubscribable(source)
        ? this.#intake.listen(source, (item) => this.#intake.take(item, sink), signal)
        : this.#intake.pull(source, sink, signal))
      return ended ? undefined : this.#outbox.stopped
    } catch (error) {
      return asInfluxError(error, 'The source failed')
    } finally {
      clearInterval(timer)
      sink.batcher.seal()
    }
  }
}

/** Writes all of a source, and resolves once the server has acknowledged it. */
export async function writeOnce(
  connection: Connection,
  source: unknown,
  options: WriteOptions,
  prepare: PrepareEncoder | undefined,
): Promise<void> {
  const settings = toWriteSettings(connection, options, 'write')
  await new SingleWrite(connection, settings, prepare, options.signal).run(source)
}
