import type { Connection } from '../connection.js'
import {
  AbortError,
  asInfluxError,
  closedError,
  InfluxError,
  type Dropped,
  type WriteError,
} from '../errors.js'
import { checkSignalOption, onAbort } from '../http/abort.js'
import { Batcher } from './batch/batcher.js'
import { unwatchExit, watchExit } from './before-exit.js'
import { Counters } from './counters.js'
import { points, SAMPLE_ONLY } from './drop-report.js'
import type { WriteSettings, WriteStats } from './options.js'
import { Pipeline } from './pipeline.js'
import { InvalidItems } from './source/invalid-items.js'
import { ItemEncoder, type PrepareEncoder, type Sink } from './source/item-encoder.js'
import { isLazy, isText, snapshot, type Source, type WriteItem } from './source/sources.js'

/**
 * Batches points in the background. Every point that it accepts is acknowledged, kept in its spool, or
 * reported as dropped.
 *
 * @example
 * ```ts
 * const writer = client.writer({ onDrop: ({ error }) => console.error(error) })
 * writer.push({ measurement: 'cpu', fields: { load: 0.5 } })
 * await writer.close()
 * ```
 */
export interface Writer<Item = WriteItem> extends AsyncDisposable {
  /**
   * Accepts points, and resolves once there is room for more and, with a spool, once they are in it. It
   * rejects only for a problem with this call, such as an invalid point. The call's other points are still
   * accepted.
   *
   * @example
   * ```ts
   * const writer = client.writer()
   * for (let n = 0; n < 1_000_000; n++) await writer.write({ measurement: 'count', fields: { n } })
   * await writer.close()
   * ```
   */
  write(source: Source<Item>): Promise<void>
  /**
   * Accepts points without waiting, and never throws. Points that are invalid or do not fit in the buffer go
   * to `onDrop`.
   *
   * @example
   * ```ts
   * const writer = client.writer()
   * setInterval(() => writer.push({ measurement: 'node', fields: { rss: process.memoryUsage.rss() } }), 1000)
   * ```
   */
  push(items: Item | readonly Item[]): void
  /**
   * Resolves once all accepted points are acknowledged. Rejects with a {@link WriteError} if any were dropped
   * since the last flush. On abort, the unsent points are dropped and reported in that error, or stay in the
   * spool.
   *
   * @example
   * ```ts
   * const writer = client.writer()
   * writer.push('cpu load=0.5')
   * await writer.flush({ signal: AbortSignal.timeout(5_000) })
   * ```
   */
  flush(options?: { signal?: AbortSignal }): Promise<void>
  /**
   * Flushes, and accepts no more points. With a spool, an abort leaves the unsent points there and is not an
   * error.
   *
   * @example
   * ```ts
   * const writer = client.writer({ spool: { directory: './spool' } })
   * process.once('SIGTERM', () => writer.close({ signal: AbortSignal.timeout(5_000) }))
   * ```
   */
  close(options?: { signal?: AbortSignal }): Promise<void>
  /**
   * The current counts of points.
   *
   * @example
   * ```ts
   * const { acknowledged, buffered, dropped } = client.writer().stats
   * ```
   */
  readonly stats: WriteStats
}

/** Each call that waits for room holds a whole source in memory, so the number of such calls is limited too. */
const MAX_WAITING_SOURCES = 100
const SMALL_TEXT = 256 * 1024
const SMALL_ARRAY = 10_000
const OTHERS_ACCEPTED = 'The others were accepted.'

export class BackgroundWriter<Item> implements Writer<Item> {
  readonly #settings: WriteSettings
  readonly #counters: Counters
  readonly #encoder: ItemEncoder
  readonly #createPipeline: () => Pipeline
  readonly #onClosed: () => void
  /** Without a spool, an aborted flush ends the pipeline, and the writer continues with a new one. */
  #pipeline: Pipeline
  #isClosed = false
  #overflow: InfluxError | undefined
  #rejection: Promise<never> | undefined

  constructor(
    connection: Connection,
    settings: WriteSettings,
    prepare: PrepareEncoder | undefined,
    onClosed: () => void,
  ) {
    this.#settings = settings
    this.#onClosed = onClosed
    // The buffer holds up to twice its limit. Allow twice that, so that all points of an outage fit in the
    // next error.
    const wholeBuffer = {
      points: Math.max(4 * settings.maxBuffered, 100_000),
      characters: Math.max(4 * settings.maxBufferedBytes, 2 ** 24),
    }
    this.#counters = new Counters(settings, {
      logger: connection.transport.logger,
      isBackground: true,
      reportLimits: settings.onDrop ? SAMPLE_ONLY : wholeBuffer,
    })
    this.#encoder = new ItemEncoder(settings, prepare)
    this.#createPipeline = () => new Pipeline(connection, settings, this.#encoder, this.#counters)
    this.#pipeline = this.#createPipeline()
    watchExit(this.#beforeExit)
  }

  get stats(): WriteStats {
    return this.#counters.stats(this.#pipeline.batcher.size)
  }

  write(source: Source<Item>): Promise<void> {
    if (this.#isClosed) return Promise.reject(closedError('writer'))
    const pipeline = this.#pipeline
    const isSmall = this.#isSmall(source)
    if (isSmall ? !pipeline.isOverflowing(true) : pipeline.sources.finiteCount < MAX_WAITING_SOURCES) {
      return isSmall ? this.#writeNow(source) : this.#writeLazily(source)
    }
    const error = this.#overflowError()
    if (isLazy(source)) this.#drop({ lines: [], inputs: [source], error })
    else this.#dropItems(source, error)
    // Only a producer that does not await gets here. It learns of the loss from onDrop and the next flush.
    // The promise is shared, because Node keeps each new rejection in memory until the producer's loop ends.
    if (!this.#rejection) (this.#rejection = Promise.reject(error)).catch(() => {})
    return this.#rejection
  }

  push(items: Item | readonly Item[]): void {
    if (this.#isClosed) {
      // No flush may follow, so report these when the process exits.
      watchExit(this.#beforeExit)
      return this.#dropItems(items, closedError('writer'))
    }
    const list: readonly unknown[] = Array.isArray(items) ? items : [items]
    const pipeline = this.#pipeline
    const sink = { batcher: pipeline.batcher, reject: this.#drop }
    for (let index = 0; index < list.length; index++) {
      if (pipeline.isOverflowing(false)) return this.#dropItems(list.slice(index), this.#overflowError())
      this.#encoder.all(list[index], sink)
    }
  }

  async flush(options: { signal?: AbortSignal } = {}): Promise<void> {
    checkSignalOption(options, 'flush')
    await this.#flush(options.signal, false)
  }

  async close(options: { signal?: AbortSignal } = {}): Promise<void> {
    checkSignalOption(options, 'close')
    this.#isClosed = true
    this.#pipeline.sources.stopStreams()
    try {
      await this.#flush(options.signal, true)
    } finally {
      unwatchExit(this.#beforeExit)
      this.#onClosed()
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  async #flush(signal: AbortSignal | undefined, isClosing: boolean): Promise<void> {
    const counters = this.#counters
    const reported = counters.lastError
    const cause = await (this.#settings.spool
      ? this.#drainSpool(signal, isClosing)
      : this.#drainMemory(signal))
    const left = this.#settings.spool && (cause || isClosing) ? this.stats.buffered : 0
    const error = counters.takeError(cause, left > 0 ? `; ${left} left in the spool` : '')
    if (error) throw error
    // A concurrent flush may have taken the error, which covers this flush's points too.
    if (counters.lastError !== reported) throw counters.lastError!
  }

  /** Returns the `AbortError`, if an abort dropped points. */
  async #drainMemory(signal: AbortSignal | undefined): Promise<InfluxError | undefined> {
    const pipeline = this.#pipeline
    let aborted: AbortError | undefined
    const unsubscribe = onAbort(signal, (reason) => {
      // Replace the pipeline first, because onDrop may write again.
      if (pipeline === this.#pipeline) this.#pipeline = this.#createPipeline()
      pipeline.abort((aborted = new AbortError(reason)))
    })
    await pipeline.drain()
    unsubscribe()
    return this.#counters.unreported > 0 ? aborted : undefined
  }

  /** Returns why points are left in the spool, unless the caller asked for that by aborting. */
  async #drainSpool(signal: AbortSignal | undefined, isClosing: boolean): Promise<InfluxError | undefined> {
    const pipeline = this.#pipeline
    const stopReason = await pipeline.drain({ signal, waitsOutOutage: !isClosing })
    if (!isClosing) return stopReason
    const isExpected = signal?.aborted === true || pipeline.isStopped
    await pipeline.close(stopReason ?? closedError('writer'))
    return isExpected ? undefined : stopReason
  }

  /** Small sources are encoded at once, so they keep the order of their calls and may be changed afterwards. */
  #isSmall(source: unknown): boolean {
    if (isText(source)) return source.length <= SMALL_TEXT
    if (!Array.isArray(source)) return !isLazy(source)
    return source.length <= Math.min(this.#settings.maxBuffered, SMALL_ARRAY) && !Array.isArray(source[0])
  }

  /**
   * An invalid point rejects its own call. An invalid raw line is dropped, like a line that the server
   * rejects.
   */
  #rejectInto(invalid: InvalidItems): Sink['reject'] {
    return (dropped, index) =>
      dropped.lines.length > 0 ? this.#drop(dropped) : invalid.add(dropped.error, index)
  }

  async #writeNow(source: unknown): Promise<void> {
    const pipeline = this.#pipeline
    const { position } = pipeline
    const invalid = new InvalidItems()
    this.#encoder.all(source, { batcher: pipeline.batcher, reject: this.#rejectInto(invalid) })
    if (this.#settings.spool) await pipeline.save(position)
    else if (pipeline.isFull) await pipeline.room()
    invalid.check(OTHERS_ACCEPTED)
  }

  async #writeLazily(source: unknown): Promise<void> {
    const pipeline = this.#pipeline
    const { position } = pipeline
    const invalid = new InvalidItems()
    const stopped = (): InfluxError =>
      new InfluxError(
        pipeline.isStopped ? 'aborted' : 'closed',
        'The writer stopped before the source had ended.',
      )
    const ended = await pipeline.sources
      .read(snapshot(source), {
        batcher: pipeline.batcher,
        reject: this.#rejectInto(invalid),
        push: (items) => this.push(items as Item),
        late: (inputs) => this.#drop({ lines: [], inputs, error: stopped() }),
      })
      .catch((error: unknown) => Promise.reject(asInfluxError(error, 'The source failed')))
    if (!ended) throw stopped()
    await pipeline.save(position)
    invalid.check(OTHERS_ACCEPTED)
  }

  readonly #drop = (dropped: Dropped): void => this.#counters.dropUnqueued(dropped)

  /** Reports items as dropped lines, with the timestamps that they would have had if accepted. */
  #dropItems(items: unknown, error: InfluxError): void {
    const batcher = new Batcher(this.#settings, (batch) =>
      this.#drop({ lines: batch.lines(), inputs: [], error }),
    )
    this.#encoder.all(items, { batcher, reject: this.#drop })
    batcher.seal()
  }

  #overflowError(): InfluxError {
    return (this.#overflow ??= new InfluxError(
      'buffer_full',
      this.#settings.spool
        ? "The writer's spool is full, or its disk is. Await write() to slow the producer down, or raise spool.maxBytes."
        : "The writer's buffer is full. Await write() to slow the producer down, or raise maxBuffered.",
    ))
  }

  readonly #beforeExit = (): void => {
    const pipeline = this.#pipeline
    const { hasUnsentPoints } = pipeline
    if (hasUnsentPoints) pipeline.sendNow()
    // With a spool the process can exit during an outage. Points that could not be written to disk would then
    // be lost, so close the writer, which keeps the process alive until they are sent.
    if (pipeline.hasUnspooledPoints)
      this.close().catch((error: unknown) => this.#warnOfLoss(error as WriteError))
    else if (!hasUnsentPoints && !this.#settings.onDrop) this.#warnOfLoss(this.#counters.takeError())
  }

  #warnOfLoss(error: WriteError | undefined): void {
    if (error && !this.#settings.onDrop)
      process.emitWarning(`influx-orm lost ${points(error.failed)}: ${error.message}`)
  }
}
