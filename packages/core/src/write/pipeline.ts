import type { Connection } from '../connection.js'
import { AbortError, type InfluxError } from '../errors.js'
import { onAbort } from '../http/abort.js'
import { nextTurn } from '../util/next-turn.js'
import { MAX_DELAY } from '../time/duration.js'
import type { Batch } from './batch/batch.js'
import { Batcher } from './batch/batcher.js'
import type { Counters } from './counters.js'
import type { WriteSettings } from './options.js'
import { Progress } from './progress.js'
import { MemoryQueue } from './queue/memory-queue.js'
import type { Queue } from './queue/queue.js'
import { SpoolQueue } from './queue/spool-queue.js'
import { Delivery } from './send/delivery.js'
import { Retrier } from './send/retrier.js'
import { Sender } from './send/sender.js'
import type { ItemEncoder } from './source/item-encoder.js'
import { OpenSources } from './source/open-sources.js'
import { ITEMS_PER_TURN, SourceReader, type Backpressure } from './source/source-reader.js'

/** Connects the stages of a write: source, encoder, batcher, queue and sender. It also owns the flush timer. */
export class Pipeline implements Backpressure {
  readonly reader: SourceReader
  readonly sources: OpenSources
  readonly batcher: Batcher
  readonly #queue: Queue
  readonly #spool: SpoolQueue | undefined
  readonly #retrier: Retrier
  readonly #sender: Sender
  readonly #progress: Progress
  readonly #abort = new AbortController()
  /** The points that are queued, but held back until a batch is full or the flush timer fires. */
  #held = { size: 0, byteLength: 0 }
  #timer: NodeJS.Timeout | undefined
  #isSealScheduled = false
  #isPaused = false
  #lastTurn = 0
  #room: Promise<void> | undefined
  #stopped: InfluxError | undefined

  /**
   * Requests are aborted by `signal` or, without one, by {@link abort}. Throws if the spool cannot be opened.
   */
  constructor(
    connection: Connection,
    private readonly settings: WriteSettings,
    encoder: ItemEncoder,
    private readonly counters: Counters,
    signal?: AbortSignal,
  ) {
    this.#progress = new Progress(settings.spool !== undefined)
    const { notify } = this.#progress
    const onSpoolChange = (): void => {
      this.#sender.resume()
      notify()
    }
    this.#spool = settings.spool && new SpoolQueue(settings, settings.spool, counters, onSpoolChange)
    this.#queue = this.#spool ?? new MemoryQueue(settings)
    const context = { connection, settings, counters, signal: signal ?? this.#abort.signal, onRetry: notify }
    this.#retrier = new Retrier(context)
    this.#sender = new Sender(this.#queue, new Delivery(context, this.#retrier), settings.concurrency, notify)
    this.batcher = new Batcher(
      settings,
      (batch, isFull) => this.#enqueue(batch, isFull),
      () => this.#batchOpened(),
    )
    this.reader = new SourceReader(encoder, this)
    this.sources = new OpenSources(this.reader, notify)
    // Send what an earlier process left in the spool. This is deferred, as a hook may use the writer that is
    // being created.
    if (this.#queue.start < this.#queue.end) queueMicrotask(() => this.#sendQueued())
  }

  /** The position that the next point gets. */
  get position(): number {
    return this.#queue.end + this.batcher.size
  }

  /** The bytes that the queue holds in memory. */
  get queuedBytes(): number {
    return this.#queue.byteLength
  }

  /** Whether some points wait for their batch to fill. */
  get hasUnsentPoints(): boolean {
    return this.batcher.size + this.#held.size > 0 && !this.#stopped
  }

  /** Whether some points are only in memory although they should be in the spool. */
  get hasUnspooledPoints(): boolean {
    return this.#spool?.hasPointsInMemory === true && !this.#stopped
  }

  get isStopped(): boolean {
    return this.#stopped !== undefined
  }

  get isFull(): boolean {
    return this.#queue.isFull(this.batcher) && !this.#isPaused && !this.#stopped
  }

  /** Whether further points must be dropped. That only happens if the producer ignores backpressure. */
  isOverflowing(canWait: boolean): boolean {
    return this.#queue.isOverflowing(this.batcher, canWait)
  }

  room(): Promise<void> {
    return (this.#room ??= this.#makeRoom().finally(() => (this.#room = undefined)))
  }

  /** Accepts any number of points and sends none of them, until {@link resume}. */
  pause(): void {
    this.#isPaused = true
  }

  resume(): void {
    this.#isPaused = false
  }

  /** Sends all that has been accepted, without waiting for a full batch. */
  sendNow(): void {
    this.batcher.seal()
    this.#sendQueued()
  }

  /** With a spool: resolves once the points from this position on are in it, and rejects if they cannot be. */
  async save(from: number): Promise<void> {
    const spool = this.#spool
    if (!spool) return
    this.batcher.seal()
    const to = spool.end
    if (this.isFull) await this.room()
    while (spool.isWaitingForRoom(to)) await this.#waitForQueue()
    await spool.confirm(from, to)
    // A spool can have room for hours of points. Yield, or a loop that only awaits write() would starve the
    // requests.
    if (to - this.#lastTurn < ITEMS_PER_TURN) return
    this.#lastTurn = to
    await nextTurn()
  }

  /**
   * Sends all accepted points, and waits until each is acknowledged or dropped. It does not wait for a stream
   * that is still open. A spool never drops points on failure, so with a spool the wait can end early, and
   * returns the reason.
   */
  async drain({
    signal,
    waitsOutOutage = true,
  }: { signal?: AbortSignal; waitsOutOutage?: boolean } = {}): Promise<InfluxError | undefined> {
    const since = performance.now()
    const stopReason = (): InfluxError | undefined => {
      if (!this.#spool) return undefined
      if (signal?.aborted) return new AbortError(signal.reason)
      return this.#stopped ?? this.#retrier.stopReason(since, waitsOutOutage)
    }
    const unsubscribe = onAbort(signal, this.#progress.notify)
    try {
      const haveEnded = this.sources.watch()
      const early = haveEnded() ? undefined : await this.#progress.until(haveEnded, stopReason)
      if (early) return early
      this.sendNow()
      const { end } = this.#queue
      return await this.#progress.until(() => this.#queue.start >= end, stopReason)
    } finally {
      unsubscribe()
    }
  }

  /**
   * Stops the lazy sources, and starts no further request. Points that are not in the spool are dropped, now
   * and later.
   */
  stop(error: InfluxError): void {
    this.#stopped ??= error
    clearTimeout(this.#timer)
    this.#sender.stop()
    this.sources.stopAll()
    this.#evict(error)
    this.#progress.notify()
  }

  /** Like {@link stop}, and also aborts the requests in flight. */
  abort(error: InfluxError): void {
    this.stop(error)
    this.batcher.seal()
    this.#abort.abort(error.cause ?? error)
  }

  /** Stops permanently, and resolves once nothing is in flight and the spool's directory is unlocked. */
  async close(reason: InfluxError): Promise<void> {
    this.abort(reason)
    const haveEnded = this.sources.watch()
    await this.#progress.until(() => haveEnded() && this.#sender.isIdle)
    this.batcher.seal()
    await this.#spool?.close()
  }

  #enqueue(batch: Batch, isFull: boolean): void {
    this.counters.accept(batch.size)
    this.#held.size += batch.size
    this.#held.byteLength += batch.byteLength
    this.#queue.put(batch)
    if (this.#stopped) return this.#evict(this.#stopped)
    const { batchSize, maxBatchBytes } = this.settings
    if (isFull || this.#held.size >= batchSize || this.#held.byteLength >= maxBatchBytes) this.#sendQueued()
  }

  #evict(error: InfluxError): void {
    for (const batch of this.#queue.evict(error))
      this.counters.drop({ lines: batch.lines(), inputs: [], error })
  }

  #sendQueued(): void {
    if (this.#isPaused || this.#stopped) return
    this.#held = { size: 0, byteLength: 0 }
    clearTimeout(this.#timer)
    this.#timer = undefined
    if (this.batcher.size > 0) this.#batchOpened()
    this.#sender.sendQueued()
  }

  #batchOpened(): void {
    if (this.#isPaused || this.#stopped) return
    const { flushInterval, jitter } = this.settings
    // The timer need not keep the process alive, because a writer also sends its batch before the process
    // exits.
    this.#timer ??= setTimeout(
      () => this.sendNow(),
      Math.min(flushInterval + Math.random() * jitter, MAX_DELAY),
    ).unref()
    if (!this.#spool || this.#isSealScheduled) return
    // Seal the batch in this turn of the event loop, so that points from push() also reach the spool.
    this.#isSealScheduled = true
    void nextTurn().then(() => {
      this.#isSealScheduled = false
      this.batcher.seal()
    })
  }

  async #makeRoom(): Promise<void> {
    while (this.isFull) await this.#waitForQueue()
  }

  /** Waits for the queue to change. If nothing is in flight, it sends first, or nothing would ever change. */
  #waitForQueue(): Promise<void> {
    const change = this.#progress.next()
    if (this.#sender.isIdle) this.sendNow()
    return change
  }
}
