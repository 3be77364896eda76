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

/** Batches points in the background. Every point that it accepts is acknowledged, in its spool, or reported. */
export interface Writer<Item = WriteItem> extends AsyncDisposable {
  /**
   * Accepts points, and resolves once there is room for more and, with a spool, once they are in it. It rejects
   * for a fault of this call, such as an invalid point, whose neighbours are still accepted.
   */
  write(source: Source<Item>): Promise<void>
  /** Accepts points without waiting, and never throws. What is invalid or finds no room goes to `onDrop`. */
  push(items: Item | readonly Item[]): void
  /**
   * Resolves once all that was accepted is acknowledged. Rejects with a `WriteError` if anything was dropped
   * since the last flush. On abort, what is left is dropped and reported in that error, or stays in the spool.
   */
  flush(options?: { signal?: AbortSignal }): Promise<void>
  /** Flushes, and accepts nothing more. With a spool, an abort leaves the rest there and is not an error. */
  close(options?: { signal?: AbortSignal }): Promise<void>
  readonly stats: WriteStats
}

/** Calls that wait for room each hold a whole source, so their number is bounded too. */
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
  /** Without a spool, an aborted flush ends the pipeline, and the writer goes on with a new one. */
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
    // Twice the most that the buffer holds, so that an outage's points all fit in the next error.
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
    // The promise is shared, because Node holds each new rejection until the producer's loop ends.
    if (!this.#rejection) (this.#rejection = Promise.reject(error)).catch(() => {})
    return this.#rejection
  }

  push(items: Item | readonly Item[]): void {
    if (this.#isClosed) {
      // No flush may follow, so the end of the process reports these.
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
    // The drops may have been reported by a flush that ran beside this one, and they are about these points too.
    if (counters.lastError !== reported) throw counters.lastError!
  }

  /** Returns the abort, if it dropped points. */
  async #drainMemory(signal: AbortSignal | undefined): Promise<InfluxError | undefined> {
    const pipeline = this.#pipeline
    let aborted: AbortError | undefined
    const forget = onAbort(signal, (reason) => {
      // First, because onDrop may write again.
      if (pipeline === this.#pipeline) this.#pipeline = this.#createPipeline()
      pipeline.abort((aborted = new AbortError(reason)))
    })
    await pipeline.drain()
    forget()
    return this.#counters.unreported > 0 ? aborted : undefined
  }

  /** Returns why points are left in the spool, unless the caller has asked for that. */
  async #drainSpool(signal: AbortSignal | undefined, isClosing: boolean): Promise<InfluxError | undefined> {
    const pipeline = this.#pipeline
    const obstacle = await pipeline.drain({ signal, isPatient: !isClosing })
    if (!isClosing) return obstacle
    const isExpected = signal?.aborted === true || pipeline.isStopped
    await pipeline.close(obstacle ?? closedError('writer'))
    return isExpected ? undefined : obstacle
  }

  /** Small sources are encoded at once, so they keep the order of their calls and may be changed afterwards. */
  #isSmall(source: unknown): boolean {
    if (isText(source)) return source.length <= SMALL_TEXT
    if (!Array.isArray(source)) return !isLazy(source)
    return source.length <= Math.min(this.#settings.maxBuffered, SMALL_ARRAY) && !Array.isArray(source[0])
  }

  /** An invalid point fails its own call. A bad raw line is dropped, as one that the server rejects is. */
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

  readonly #drop = (dropped: Dropped): void => this.#counters.dropOnArrival(dropped)

  /** Reports items as lines, stamped as if they had been accepted. */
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
    const { isHoldingBack } = pipeline
    if (isHoldingBack) pipeline.sendNow()
    // A spool lets the process end during an outage, so points that its disk did not take need a caller who waits.
    if (pipeline.hasUnspooledPoints)
      this.close().catch((error: unknown) => this.#warnOfLoss(error as WriteError))
    else if (!isHoldingBack && !this.#settings.onDrop) this.#warnOfLoss(this.#counters.takeError())
  }

  #warnOfLoss(error: WriteError | undefined): void {
    if (error && !this.#settings.onDrop)
      process.emitWarning(`influx-orm lost ${points(error.failed)}: ${error.message}`)
  }
}
