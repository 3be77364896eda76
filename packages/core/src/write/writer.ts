import type { Connection } from '../connection.js'
import { AbortError, asInfluxError, closedError, InfluxError, type Dropped } from '../errors.js'
import { checkSignalOption, onAbort } from '../http/abort.js'
import { Batcher } from './batcher.js'
import { unwatchExit, watchExit } from './before-exit.js'
import { ItemEncoder, type PrepareEncoder, type Sink } from './item-encoder.js'
import { KEPT_BESIDE_HOOK, Ledger, points } from './ledger.js'
import type { WriteSettings, WriteStats } from './options.js'
import { Refusals } from './refusals.js'
import { isLazy, isText, type Source, type WriteItem } from './sources.js'
import { Stage } from './stage.js'

/** Batches points in the background. Every point that it accepts is acknowledged, or handed back. */
export interface Writer<Item = WriteItem> extends AsyncDisposable {
  /**
   * Accepts points, and resolves once there is room for more. It rejects only for a fault of this call, such
   * as an invalid point, whose neighbours are still accepted.
   */
  write(source: Source<Item>): Promise<void>
  /** Accepts points without waiting, and never throws. What is invalid or finds no room goes to `onDrop`. */
  push(items: Item | readonly Item[]): void
  /**
   * Resolves once all that was accepted is acknowledged. Rejects with a `WriteError` if anything was dropped
   * since the last flush. On abort, what is left is taken out of the writer and handed back in that error.
   */
  flush(options?: { signal?: AbortSignal }): Promise<void>
  /** Flushes, and accepts nothing more. */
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
  readonly #ledger: Ledger
  readonly #encoder: ItemEncoder
  readonly #createStage: () => Stage
  readonly #onClosed: () => void
  #stage: Stage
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
    const keep = {
      points: Math.max(4 * settings.maxBuffered, 100_000),
      characters: Math.max(4 * settings.maxBufferedBytes, 2 ** 24),
    }
    this.#ledger = new Ledger(settings, {
      logger: connection.transport.logger,
      isBackground: true,
      keep: settings.onDrop ? KEPT_BESIDE_HOOK : keep,
    })
    this.#encoder = new ItemEncoder(settings, prepare)
    this.#createStage = () => new Stage(connection, settings, this.#ledger, this.#encoder)
    this.#stage = this.#createStage()
    watchExit(this.#beforeExit)
  }

  get stats(): WriteStats {
    const { acknowledged, retried, dropped } = this.#ledger
    const accepted = this.#ledger.accepted + this.#stage.batcher.size
    return { accepted, acknowledged, retried, dropped, buffered: accepted - acknowledged - dropped }
  }

  write(source: Source<Item>): Promise<void> {
    if (this.#isClosed) return Promise.reject(closedError('writer'))
    const isSmall = this.#isSmall(source)
    if (isSmall ? !this.#stage.isOverflowing : this.#stage.waitingSources < MAX_WAITING_SOURCES) {
      return isSmall ? this.#writeNow(source) : this.#writeLazily(source)
    }
    const error = this.#overflowError()
    if (isLazy(source)) this.#drop({ lines: [], inputs: [source], error })
    else this.#turnAway(source, error)
    // Only a producer that does not await gets here. It learns of the loss from onDrop and the next flush.
    // The promise is shared, because Node holds each new rejection until the producer's loop ends.
    if (!this.#rejection) (this.#rejection = Promise.reject(error)).catch(() => {})
    return this.#rejection
  }

  push(items: Item | readonly Item[]): void {
    if (this.#isClosed) {
      // No flush may follow, so the end of the process reports these.
      watchExit(this.#beforeExit)
      return this.#turnAway(items, closedError('writer'))
    }
    const list: readonly unknown[] = Array.isArray(items) ? items : [items]
    const stage = this.#stage
    const sink = { batcher: stage.batcher, refuse: this.#drop }
    for (let index = 0; index < list.length; index++) {
      if (stage.isOverflowing) return this.#turnAway(list.slice(index), this.#overflowError())
      this.#encoder.all(list[index], sink)
    }
  }

  async flush(options: { signal?: AbortSignal } = {}): Promise<void> {
    checkSignalOption(options, 'flush')
    const stage = this.#stage
    const reported = this.#ledger.lastError
    let aborted: AbortError | undefined
    const forget = onAbort(options.signal, (reason) =>
      this.#handBack(stage, (aborted = new AbortError(reason))),
    )
    await stage.drain()
    forget()
    this.#ledger.takeError(this.#ledger.unreported > 0 ? aborted : undefined)
    // The error may have been taken by a flush that ran beside this one, and it is about these points too.
    if (this.#ledger.lastError !== reported) throw this.#ledger.lastError!
  }

  async close(options: { signal?: AbortSignal } = {}): Promise<void> {
    checkSignalOption(options, 'close')
    this.#isClosed = true
    this.#stage.endStreams()
    try {
      await this.flush(options)
    } finally {
      unwatchExit(this.#beforeExit)
      this.#onClosed()
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  /** Small sources are encoded at once, so they keep the order of their calls and may be changed afterwards. */
  #isSmall(source: unknown): boolean {
    if (isText(source)) return source.length <= SMALL_TEXT
    if (!Array.isArray(source)) return !isLazy(source)
    return source.length <= Math.min(this.#settings.maxBuffered, SMALL_ARRAY) && !Array.isArray(source[0])
  }

  /** An invalid point fails its own call. A bad raw line is handed back, as one that the server refuses is. */
  #refuseInto(refusals: Refusals): Sink['refuse'] {
    return (dropped, index) =>
      dropped.lines.length > 0 ? this.#drop(dropped) : refusals.add(dropped.error, index)
  }

  async #writeNow(source: unknown): Promise<void> {
    const stage = this.#stage
    const refusals = new Refusals()
    this.#encoder.all(source, { batcher: stage.batcher, refuse: this.#refuseInto(refusals) })
    const room = stage.room()
    if (room) await room
    refusals.check(OTHERS_ACCEPTED)
  }

  async #writeLazily(source: unknown): Promise<void> {
    const stage = this.#stage
    const refusals = new Refusals()
    const stopped = (): InfluxError =>
      new InfluxError(
        stage.isHandedBack ? 'aborted' : 'closed',
        'The writer stopped before the source had ended.',
      )
    const ended = await stage
      .read(source, {
        refuse: this.#refuseInto(refusals),
        push: (items) => this.push(items as Item),
        late: (inputs) => this.#drop({ lines: [], inputs, error: stopped() }),
      })
      .catch((error: unknown) => Promise.reject(asInfluxError(error, 'The source failed')))
    if (!ended) throw stopped()
    refusals.check(OTHERS_ACCEPTED)
  }

  /** Gives up what never came into a batch. */
  readonly #drop = (dropped: Dropped): void => {
    this.#ledger.accepted += dropped.lines.length + dropped.inputs.length
    this.#ledger.drop(dropped)
  }

  /** Hands items back as lines, stamped as if they had been accepted. */
  #turnAway(items: unknown, error: InfluxError): void {
    const batcher = new Batcher(this.#settings, (batch) =>
      this.#drop({ lines: batch.lines(), inputs: [], error }),
    )
    this.#encoder.all(items, { batcher, refuse: this.#drop })
    batcher.seal()
  }

  #overflowError(): InfluxError {
    return (this.#overflow ??= new InfluxError(
      'buffer_full',
      "The writer's buffer is full. Await write() to slow the producer down, or raise maxBuffered.",
    ))
  }

  #handBack(stage: Stage, error: AbortError): void {
    // First, because onDrop may write again.
    if (stage === this.#stage) this.#stage = this.#createStage()
    stage.handBack(error)
  }

  readonly #beforeExit = (): void => {
    const { batcher } = this.#stage
    if (batcher.size > 0) return batcher.seal()
    const error = this.#settings.onDrop ? undefined : this.#ledger.takeError()
    if (error) process.emitWarning(`influx-orm lost ${points(error.failed)}: ${error.message}`)
  }
}
