import type { Connection } from '../connection.js'
import { AbortError, asInfluxError, InfluxError, type Dropped } from '../errors.js'
import { onAbort } from '../http/abort.js'
import type { Batch } from './batch.js'
import { Batcher } from './batcher.js'
import { Intake, type SourceSink } from './intake.js'
import { ItemEncoder, type PrepareEncoder } from './item-encoder.js'
import { KEPT_BESIDE_HOOK, Ledger } from './ledger.js'
import type { WriteSettings } from './options.js'
import { Outbox } from './outbox.js'
import { Refusals } from './refusals.js'
import { isLazy, isSubscribable, isText, listen, snapshot } from './sources.js'

/** Without `onDrop` the error carries every refused point, so a lazy source is read only until this many. */
const MAX_REFUSED = 100_000

const NOTHING_SENT = 'Nothing was sent.'

/** One call of `client.write` or `repository.save`. */
export class SingleWrite {
  readonly #ledger: Ledger
  readonly #outbox: Outbox
  readonly #encoder: ItemEncoder
  readonly #intake: Intake
  #batcher: Batcher | undefined
  #reading: AbortController | undefined
  /** Why a lazy source is read no further. */
  #interruption: InfluxError | undefined

  constructor(
    private readonly connection: Connection,
    private readonly settings: WriteSettings,
    prepare: PrepareEncoder | undefined,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.#ledger = new Ledger(settings, {
      logger: connection.transport.logger,
      keep: settings.onDrop ? KEPT_BESIDE_HOOK : { points: Infinity, characters: Infinity },
      onRefusal: (error) => {
        if (!settings.onDrop && this.#ledger.dropped >= MAX_REFUSED) this.#interrupt(error)
      },
      // What failed one request, such as a wrong token, would fail all the others.
      onFailure: (error) => this.#stop(error),
    })
    this.#outbox = new Outbox(connection, settings, this.#ledger, signal)
    this.#encoder = new ItemEncoder(settings, prepare)
    this.#intake = new Intake(settings, this.#outbox, this.#encoder)
  }

  /** Writes all of a source, and resolves once the server has acknowledged it. */
  async run(source: unknown): Promise<void> {
    const forget = onAbort(this.signal, (reason) => this.#stop(new AbortError(reason)))
    try {
      const interruption = await this.#take(snapshot(source))
      await this.#outbox.settled()
      const error = this.#ledger.takeError(
        interruption,
        interruption && '; the rest of the source was not read',
      )
      if (error) throw error
      // Not after a failure, or the error and its points would be kept too.
      this.connection.keepWarm(this)
      if (this.#batcher) this.connection.keepWarm(this.#batcher)
    } finally {
      forget()
    }
  }

  #stop(error: InfluxError): void {
    this.#interrupt(error)
    this.#outbox.stop(error)
  }

  #interrupt(error: InfluxError): void {
    this.#interruption ??= error
    this.#reading?.abort()
  }

  /** Items that are all at hand are all checked before any is sent. */
  #take(source: unknown): Promise<InfluxError | undefined> {
    if (isLazy(source) || isText(source)) return this.#stream(source)
    const isManyEntities =
      !this.#encoder.takesText && Array.isArray(source) && source.length > this.settings.batchSize
    return isManyEntities ? this.#checkThenStream(source) : this.#encodeThenSend(source)
  }

  /** A model checks quickly. Holding all their lines instead would set off a collection of the whole heap. */
  async #checkThenStream(entities: readonly unknown[]): Promise<InfluxError | undefined> {
    const refusals = new Refusals()
    await this.#intake.check(entities, refusals)
    refusals.check(NOTHING_SENT)
    return this.#stream(entities)
  }

  async #encodeThenSend(source: unknown): Promise<undefined> {
    const batches: Batch[] = []
    const badLines: Dropped[] = []
    const refusals = new Refusals()
    const batcher = new Batcher(this.settings, (batch) => batches.push(batch))
    const sink = this.#sinkOf(batcher, (dropped, index) =>
      dropped.lines.length > 0 ? badLines.push(dropped) : refusals.add(dropped.error, index),
    )
    await this.#intake.pull(source, sink)
    refusals.check(NOTHING_SENT)

    batcher.seal()
    for (const dropped of badLines) this.#ledger.drop(dropped)
    for (const batch of batches.splice(0)) this.#outbox.put(batch)
    return undefined
  }

  /** Returns the reason, if the source was not read to its end. */
  async #stream(source: unknown): Promise<InfluxError | undefined> {
    const { signal } = (this.#reading = new AbortController())
    if (this.#interruption) this.#reading.abort()
    const sink = this.#sinkOf(new Batcher(this.settings, (batch) => this.#outbox.put(batch)))
    // A slow source must not hold its points back until a batch is full.
    const timer = setInterval(() => this.#outbox.points === 0 && sink.batcher.seal(), 1_000).unref()
    try {
      const ended = await (isSubscribable(source)
        ? listen(source, (items) => this.#takePushed(items, sink), signal)
        : this.#intake.pull(source, sink))
      return ended ? undefined : this.#interruption
    } catch (error) {
      return asInfluxError(error, 'The source failed')
    } finally {
      clearInterval(timer)
      sink.batcher.seal()
    }
  }

  /** An Observable cannot be made to wait, so one that outruns the server is left. */
  #takePushed(items: unknown, sink: SourceSink): void {
    this.#encoder.all(items, sink)
    if (this.#outbox.bytes < 2 * this.settings.maxBufferedBytes) return
    const advice = 'Use an async iterable, which can wait.'
    this.#interrupt(new InfluxError('buffer_full', `The Observable is faster than the server. ${advice}`))
  }

  #sinkOf(
    batcher: Batcher,
    refuse: SourceSink['refuse'] = (dropped) => this.#ledger.drop(dropped),
  ): SourceSink {
    return {
      batcher: (this.#batcher = batcher),
      signal: this.#reading?.signal,
      refuse,
      late: (inputs) => this.#ledger.drop({ lines: [], inputs, error: this.#interruption! }),
    }
  }
}
