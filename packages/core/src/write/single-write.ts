import type { Connection } from '../connection.js'
import { AbortError, asInfluxError, InfluxError, type Dropped } from '../errors.js'
import { onAbort } from '../http/abort.js'
import { Counters } from './counters.js'
import { SAMPLE_ONLY } from './drop-report.js'
import type { WriteSettings } from './options.js'
import { Pipeline } from './pipeline.js'
import { findInvalidItems, InvalidItems } from './source/invalid-items.js'
import { ItemEncoder, type PrepareEncoder } from './source/item-encoder.js'
import type { SourceHandlers } from './source/open-sources.js'
import { isLazy, isText, snapshot } from './source/sources.js'

/**
 * Without `onDrop` the error carries every dropped point, so reading a lazy source stops after this many
 * drops.
 */
const MAX_DROPPED = 100_000

const NOTHING_SENT = 'Nothing was sent.'

/** One call of `client.write` or `repository.save`. */
export class SingleWrite {
  readonly #counters: Counters
  readonly #encoder: ItemEncoder
  readonly #pipeline: Pipeline
  /** Why reading a lazy source was stopped. */
  #interruption: InfluxError | undefined

  constructor(
    connection: Connection,
    private readonly settings: WriteSettings,
    prepare: PrepareEncoder | undefined,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.#counters = new Counters(settings, {
      logger: connection.transport.logger,
      reportLimits: settings.onDrop ? SAMPLE_ONLY : { points: Infinity, characters: Infinity },
      afterDrop: (error, isRequestFailure) => {
        // An error that fails one whole request, such as a wrong token, would fail all the others too.
        if (isRequestFailure) this.#stop(error)
        else if (!settings.onDrop && this.#counters.unreported >= MAX_DROPPED) this.#interrupt(error)
      },
    })
    this.#encoder = new ItemEncoder(settings, prepare)
    this.#pipeline = new Pipeline(connection, settings, this.#encoder, this.#counters, signal)
  }

  /** Writes all of a source, and resolves once the server has acknowledged it. */
  async run(source: unknown): Promise<void> {
    const unsubscribe = onAbort(this.signal, (reason) => this.#stop(new AbortError(reason)))
    try {
      const interruption = await this.#take(snapshot(source))
      await this.#pipeline.drain()
      const error = this.#counters.takeError(
        interruption,
        interruption && '; the rest of the source was not read',
      )
      if (error) throw error
    } finally {
      unsubscribe()
    }
  }

  #stop(error: InfluxError): void {
    this.#interruption ??= error
    this.#pipeline.stop(error)
  }

  #interrupt(error: InfluxError): void {
    this.#interruption ??= error
    this.#pipeline.sources.stopAll()
  }

  /** Items that are already in memory are all validated before any is sent. */
  #take(source: unknown): Promise<InfluxError | undefined> {
    if (isLazy(source) || isText(source)) return this.#stream(source)
    const isManyEntities =
      !this.#encoder.takesText && Array.isArray(source) && source.length > this.settings.batchSize
    return isManyEntities ? this.#checkThenStream(source) : this.#encodeThenSend(source)
  }

  /**
   * Validates first and encodes later. Validating is fast, and holding all the lines would trigger a full
   * garbage collection.
   */
  async #checkThenStream(entities: readonly unknown[]): Promise<InfluxError | undefined> {
    const invalid = await findInvalidItems(entities, this.#encoder)
    invalid.check(NOTHING_SENT)
    return this.#stream(entities)
  }

  async #encodeThenSend(source: unknown): Promise<undefined> {
    const pipeline = this.#pipeline
    const badLines: Dropped[] = []
    const invalid = new InvalidItems()
    pipeline.pause()
    await pipeline.reader.pull(source, {
      batcher: pipeline.batcher,
      signal: undefined,
      reject: (dropped, index) =>
        dropped.lines.length > 0 ? badLines.push(dropped) : invalid.add(dropped.error, index),
      late: this.#dropLate,
    })
    invalid.check(NOTHING_SENT)
    for (const dropped of badLines) this.#counters.dropUnqueued(dropped)
    pipeline.resume()
    return undefined
  }

  /** Returns the reason, if the source was not read to its end. */
  async #stream(source: unknown): Promise<InfluxError | undefined> {
    const handlers: SourceHandlers = {
      batcher: this.#pipeline.batcher,
      reject: (dropped) => this.#counters.dropUnqueued(dropped),
      late: this.#dropLate,
      push: (items) => this.#takePushed(items, handlers),
    }
    try {
      return (await this.#pipeline.sources.read(source, handlers)) ? undefined : this.#interruption
    } catch (error) {
      return asInfluxError(error, 'The source failed')
    }
  }

  /** An Observable has no backpressure, so unsubscribe from one that outruns the server. */
  #takePushed(items: unknown, handlers: SourceHandlers): void {
    this.#encoder.all(items, handlers)
    if (this.#pipeline.queuedBytes < 2 * this.settings.maxBufferedBytes) return
    const advice = 'Use an async iterable, which can wait.'
    this.#interrupt(new InfluxError('buffer_full', `The Observable is faster than the server. ${advice}`))
  }

  readonly #dropLate = (inputs: readonly unknown[]): void =>
    this.#counters.dropUnqueued({ lines: [], inputs, error: this.#interruption! })
}
