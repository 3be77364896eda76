import { checkKeys } from '../checks.js'
import type { Connection } from '../connection.js'
import { AbortError, InfluxError, type Dropped } from '../errors.js'
import { onAbort } from '../http/abort.js'
import { closedError } from '../http/transport.js'
import { MAX_DELAY } from '../time/duration.js'
import type { Batch } from './batch.js'
import { Batcher } from './batcher.js'
import { unwatchExit, watchExit } from './before-exit.js'
import { asInfluxError, Intake, type PrepareEncoder, type Sink } from './intake.js'
import { Ledger, points } from './ledger.js'
import type { WriteSettings, WriteStats } from './options.js'
import { Outbox } from './outbox.js'
import { Refusals } from './refusals.js'
import {
  isAsyncIterable,
  isIterable,
  isSubscribable,
  isText,
  type Source,
  type WriteItem,
} from './sources.js'
import { KEPT_BESIDE_HOOK } from './write-once.js'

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

/** What is replaced when an aborted flush empties the writer. */
interface Stage {
  readonly abort: AbortController
  readonly outbox: Outbox
  readonly intake: Intake
}

export class BackgroundWriter<Item> implements Writer<Item> {
  readonly #settings: WriteSettings
  readonly #ledger: Ledger
  readonly #batcher: Batcher
  readonly #createStage: () => Stage
  readonly #onClosed: () => void
  readonly #stopStreams = new AbortController()
  readonly #pulls = new Set<Promise<unknown>>()
  #stage: Stage
  /** Points that went into a batch, or were dropped before they could. */
  #counted = 0
  #timer: NodeJS.Timeout | undefined
  #room: Promise<void> | undefined
  #overflow: InfluxError | undefined

  constructor(
    connection: Connection,
    settings: WriteSettings,
    prepare: PrepareEncoder | undefined,
    onClosed: () => void,
  ) {
    this.#settings = settings
    this.#onClosed = onClosed
    const keep = settings.onDrop ? KEPT_BESIDE_HOOK : Math.max(4 * settings.maxBuffered, 1_000_000)
    this.#ledger = new Ledger(settings, { logger: connection.transport.logger, keep })
    this.#batcher = new Batcher(settings, (batch) => this.#send(batch))
    this.#createStage = () => {
      const abort = new AbortController()
      const outbox = new Outbox(connection, settings, this.#ledger, abort.signal)
      return { abort, outbox, intake: new Intake(settings, outbox, prepare) }
    }
    this.#stage = this.#createStage()
    watchExit(this.#beforeExit)
  }

  get stats(): WriteStats {
    const { acknowledged, retried, dropped } = this.#ledger
    const accepted = this.#counted + this.#batcher.size
    return { accepted, acknowledged, retried, dropped, buffered: accepted - acknowledged - dropped }
  }

  write(source: Source<Item>): Promise<void> {
    if (this.#isClosed) return Promise.reject(closedError('writer'))
    const { intake } = this.#stage
    const isSmall = this.#isSmall(source)
    if (isSmall ? intake.isFull(this.#batcher, 2) : this.#pulls.size >= MAX_WAITING_SOURCES) {
      if (isSmall) this.#turnAway(source, this.#overflowError())
      else this.#drop({ lines: [], inputs: [source], error: this.#overflowError() })
      // Only a producer that does not await gets here. It learns of the loss from onDrop and the next flush.
      const rejection = Promise.reject(this.#overflowError())
      rejection.catch(() => {})
      return rejection
    }
    return isSmall ? this.#writeNow(source) : this.#writeLazily(source)
  }

  push(items: Item | readonly Item[]): void {
    const { intake } = this.#stage
    for (const item of Array.isArray(items) ? (items as unknown[]) : [items]) {
      if (this.#isClosed) this.#turnAway(item, closedError('writer'))
      else if (intake.isFull(this.#batcher, 2)) this.#turnAway(item, this.#overflowError())
      else intake.take(item, this.#pushSink)
    }
    this.#schedule()
  }

  async flush(options: { signal?: AbortSignal } = {}): Promise<void> {
    checkKeys(options, ['signal'], 'the options of flush')
    const { outbox } = this.#stage
    let aborted: AbortError | undefined
    const forget = onAbort(options.signal, (reason) => this.#handBack((aborted = new AbortError(reason))))
    if (this.#pulls.size > 0) await Promise.allSettled(this.#pulls)
    this.#batcher.seal()
    await outbox.settled()
    forget()
    const error = this.#ledger.takeError(this.#ledger.unreported > 0 ? aborted : undefined)
    if (error) throw error
  }

  async close(options: { signal?: AbortSignal } = {}): Promise<void> {
    checkKeys(options, ['signal'], 'the options of close')
    this.#stopStreams.abort()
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

  get #isClosed(): boolean {
    return this.#stopStreams.signal.aborted
  }

  get #pushSink(): Sink {
    return { batcher: this.#batcher, refuse: this.#drop, isDone: () => false }
  }

  /** Small sources are encoded at once, so they keep the order of their calls and may be changed afterwards. */
  #isSmall(source: unknown): boolean {
    if (isText(source)) return source.length <= SMALL_TEXT
    if (Array.isArray(source)) return source.length <= Math.min(this.#settings.maxBuffered, 10_000)
    return !isIterable(source) && !isAsyncIterable(source) && !isSubscribable(source)
  }

  /** An invalid point fails its own call. A bad raw line is handed back, as one that the server refuses is. */
  #sinkFor(refusals: Refusals, outbox: Outbox): Sink {
    return {
      batcher: this.#batcher,
      refuse: (dropped, index) =>
        dropped.lines.length > 0 ? this.#drop(dropped) : refusals.add(dropped.error, index),
      isDone: () => outbox.stopped !== undefined,
    }
  }

  async #writeNow(source: unknown): Promise<void> {
    const { intake, outbox } = this.#stage
    const refusals = new Refusals()
    intake.take(source, this.#sinkFor(refusals, outbox))
    this.#schedule()
    refusals.check('The others were accepted.')
    if (!intake.isFull(this.#batcher)) return
    await (this.#room ??= intake.room(this.#batcher).finally(() => (this.#room = undefined)))
  }

  async #writeLazily(source: unknown): Promise<void> {
    const { intake, outbox } = this.#stage
    const refusals = new Refusals()
    const { signal } = this.#stopStreams
    const pull = isSubscribable(source)
      ? intake.listen(source, (item) => this.push(item as Item), signal)
      : intake.pull(source, this.#sinkFor(refusals, outbox), signal)
    // A flush waits for sources that are at hand, but not for one that may never end.
    if (!isAsyncIterable(source) && !isSubscribable(source)) this.#pulls.add(pull)
    const timer = setInterval(() => this.#schedule(), Math.min(this.#settings.flushInterval, 100)).unref()
    try {
      const ended = await pull.catch((error: unknown) =>
        Promise.reject(asInfluxError(error, 'The source failed')),
      )
      if (!ended) {
        throw new InfluxError(
          outbox.stopped?.code ?? 'closed',
          'The writer stopped before the source had ended.',
        )
      }
      refusals.check('The others were accepted.')
    } finally {
      clearInterval(timer)
      this.#pulls.delete(pull)
      this.#schedule()
    }
  }

  #send(batch: Batch): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
    this.#counted += batch.size
    this.#stage.outbox.put(batch)
  }

  #schedule(): void {
    if (this.#timer || this.#batcher.size === 0) return
    const delay = this.#settings.flushInterval + Math.random() * this.#settings.jitter
    // Not a reason to keep the process alive: its end seals the batch too.
    this.#timer = setTimeout(() => this.#batcher.seal(), Math.min(delay, MAX_DELAY)).unref()
  }

  readonly #drop = (dropped: Dropped): void => {
    this.#counted += dropped.lines.length + dropped.inputs.length
    this.#ledger.drop(dropped)
  }

  /** Hands items back as lines, stamped as if they had been accepted. */
  #turnAway(items: unknown, error: InfluxError): void {
    const batcher = new Batcher(this.#settings, (batch) =>
      this.#drop({ lines: batch.lines(), inputs: [], error }),
    )
    this.#stage.intake.take(items, { ...this.#pushSink, batcher })
    batcher.seal()
  }

  #overflowError(): InfluxError {
    return (this.#overflow ??= new InfluxError(
      'buffer_full',
      "The writer's buffer is full. Await write() to slow the producer down, or raise maxBuffered.",
    ))
  }

  #handBack(error: AbortError): void {
    const { abort, outbox } = this.#stage
    outbox.stop(error)
    this.#batcher.seal()
    abort.abort(error.cause)
    this.#stage = this.#createStage()
  }

  readonly #beforeExit = (): void => {
    if (this.#batcher.size > 0) return this.#batcher.seal()
    const error = this.#settings.onDrop ? undefined : this.#ledger.takeError()
    if (error) process.emitWarning(`influx-orm lost ${points(error.failed)}: ${error.message}`)
  }
}
