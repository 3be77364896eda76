import type { InfluxError } from '../../errors.js'
import { MAX_DELAY } from '../../time/duration.js'
import { Batch, type Amount } from '../batch/batch.js'
import { Batcher } from '../batch/batcher.js'
import type { Counters } from '../counters.js'
import type { SpoolSettings, WriteSettings } from '../options.js'
import { diskError } from '../spool/directory.js'
import type { Damage } from '../spool/segment-reader.js'
import { Spool } from '../spool/spool.js'
import { MemoryQueue, reaches } from './memory-queue.js'
import type { Queue, QueuedBatch } from './queue.js'

/** How soon a disk that has failed is tried again. */
const DISK_RETRY = 1_000
/** The spool counts as full this much early, so that the line that fills it still fits. */
const MAX_RESERVE = 64 * 1024

/**
 * A queue on disk. A batch is appended to the spool, and read back when its turn comes. While the spool is full
 * or its disk fails, batches wait in memory behind it. Those that a failing disk cannot take are sent from there.
 */
export class SpoolQueue implements Queue {
  readonly #spool: Spool
  /** The batches that are next, or in flight. */
  readonly #loaded: MemoryQueue
  /** Turns the spool's records, which can be of any size, into requests. */
  readonly #batcher: Batcher
  readonly #unsaved: Batch[] = []
  readonly #unsavedAmount = { size: 0, byteLength: 0 }
  readonly #reserve: number
  /** The disk operation that is failing, and its error. */
  readonly #failures = new Map<string, InfluxError>()
  /** The latest points that will never be in the spool: where they end, and why. */
  #bypassed: { readonly end: number; readonly error: InfluxError } | undefined
  #syncTimer: NodeJS.Timeout | undefined
  #retryTimer: NodeJS.Timeout | undefined
  #closing: Promise<void> | undefined

  constructor(
    private readonly settings: WriteSettings,
    private readonly options: SpoolSettings,
    private readonly counters: Counters,
    /** Called when there may be a batch to take, or room, without anything having been put or settled. */
    private readonly onChange: () => void,
  ) {
    this.#spool = Spool.open(
      options.directory,
      { bucket: settings.bucket, org: options.org },
      options.maxBytes,
    )
    this.#reserve = Math.min(MAX_RESERVE, options.maxBytes / 8)
    this.#loaded = new MemoryQueue(settings)
    this.#loaded.skip(this.#spool.start)
    this.#batcher = new Batcher(settings, (batch) => this.#loaded.put(batch, true))
    counters.accept(this.end - this.start)
  }

  get start(): number {
    return this.#loaded.start
  }

  get end(): number {
    return this.#spool.end + this.#unsavedAmount.size
  }

  get byteLength(): number {
    return this.#unsavedAmount.byteLength
  }

  /** Whether the end of the process would lose points. */
  get hasPointsInMemory(): boolean {
    return this.#unsaved.length > 0 || (this.#bypassed?.end ?? 0) > this.start
  }

  isFull(open: Amount): boolean {
    return this.#failures.has('written')
      ? reaches(this.settings, 1, this.#unsavedAmount, open)
      : this.#isSpoolFull(open)
  }

  isOverflowing(open: Amount, canWait: boolean): boolean {
    if (canWait || this.#failures.has('written')) return reaches(this.settings, 2, this.#unsavedAmount, open)
    return this.#isSpoolFull(open)
  }

  put(batch: Batch): void {
    this.#unsaved.push(batch)
    this.#unsavedAmount.size += batch.size
    this.#unsavedAmount.byteLength += batch.byteLength
    this.#append()
  }

  take(due: number, mayStart: (batch: Batch) => boolean): QueuedBatch | undefined {
    if (!this.#loaded.hasWaiting && this.#loaded.end < due) this.#load()
    return this.#loaded.take(due, mayStart)
  }

  settle(queued: QueuedBatch): void {
    this.#loaded.settle(queued)
    this.#advance()
  }

  evict(reason: InfluxError): Batch[] {
    const batches = this.#loaded.evict()
    this.#bypassed = { end: this.#unsaved.length > 0 ? Infinity : (this.#bypassed?.end ?? 0), error: reason }
    while (this.#unsaved.length > 0) batches.push(this.#shiftUnsaved())
    return batches
  }

  /** Whether points before the position `to` wait for the spool to have room. */
  isWaitingForRoom(to: number): boolean {
    return this.#unsaved.length > 0 && this.#spool.end < to && !this.#failures.has('written')
  }

  /** Rejects unless the points between these positions are in the spool, and on the device if `sync` asks for that. */
  async confirm(from: number, to: number): Promise<void> {
    if (from === to) return
    if (this.#bypassed && this.#bypassed.end > from) throw this.#bypassed.error
    if (this.#spool.end < to) throw this.#failures.get('written')!
    const failure = this.options.sync === 'always' ? await this.#sync() : undefined
    if (failure) throw failure
  }

  close(): Promise<void> {
    clearTimeout(this.#syncTimer)
    clearTimeout(this.#retryTimer)
    return (this.#closing ??= this.#spool
      .close()
      .catch((error: unknown) => void this.#fail('flushed', error)))
  }

  #isSpoolFull(open: Amount): boolean {
    return this.#unsaved.length > 0 || !this.#spool.hasRoomFor(open.size, open.byteLength + this.#reserve)
  }

  #shiftUnsaved(): Batch {
    const batch = this.#unsaved.shift()!
    this.#unsavedAmount.size -= batch.size
    this.#unsavedAmount.byteLength -= batch.byteLength
    return batch
  }

  /** Moves batches from memory to the spool, as far as they fit. */
  #append(): void {
    for (let batch; (batch = this.#unsaved[0]) && this.#spool.hasRoomFor(batch.size, batch.byteLength);) {
      try {
        this.#spool.append(batch)
      } catch (error) {
        return void this.#fail('written', error)
      }
      this.#failures.delete('written')
      this.#shiftUnsaved().lease?.release()
      this.#scheduleSync()
    }
  }

  /** Reads records until a request is full or none is left. */
  #load(): void {
    const loaded = this.#loaded
    try {
      for (let next; !loaded.hasWaiting && (next = this.#spool.read());) {
        if (next instanceof Batch) this.#batcher.addLines(next)
        else this.#passDamage(next)
      }
      this.#failures.delete('read')
    } catch (error) {
      return void this.#fail('read', error)
    }
    if (!loaded.hasWaiting) this.#batcher.seal()
    const error = this.#failures.get('written')
    if (loaded.hasWaiting || !error) return
    const limit = loaded.end + this.settings.batchSize
    while (this.#unsaved.length > 0 && loaded.end < limit) {
      const batch = this.#shiftUnsaved()
      this.#spool.skip(batch.size)
      loaded.put(batch)
      this.#bypassed = { end: loaded.end, error }
    }
    queueMicrotask(this.onChange)
  }

  #passDamage({ points, error }: Damage): void {
    this.#batcher.seal()
    this.#loaded.skip(points)
    // Not while a batch is being taken, because a hook may write.
    queueMicrotask(() => {
      this.counters.drop({ lines: [], inputs: [], error }, points)
      if (!this.#closing) this.#advance()
      this.onChange()
    })
  }

  /** Deletes settled points from the spool, and moves waiting batches into the freed space. */
  #advance(): void {
    this.#spool.settleUpTo(this.start)
    this.#append()
  }

  #scheduleSync(): void {
    const { sync } = this.options
    this.#syncTimer ??= setTimeout(
      () => {
        this.#syncTimer = undefined
        void this.#sync()
      },
      sync === 'always' ? 0 : Math.min(sync, MAX_DELAY),
    ).unref()
  }

  /** Flushes the spool to the device. Returns the error, if that fails. */
  async #sync(): Promise<InfluxError | undefined> {
    try {
      await this.#spool.sync()
      this.#failures.delete('flushed')
      return undefined
    } catch (error) {
      return this.#fail('flushed', error)
    }
  }

  /** Reports the first failure of a run of them, and tries again later. */
  #fail(action: 'written' | 'read' | 'flushed', cause: unknown): InfluxError {
    const known = this.#failures.get(action)
    const error = known ?? diskError(this.options.directory, action, cause)
    this.#failures.set(action, error)
    if (!known) {
      queueMicrotask(() => {
        this.counters.spoolFailed(error)
        this.onChange()
      })
    }
    if (!this.#closing) this.#retryTimer ??= setTimeout(this.#retry, DISK_RETRY).unref()
    return error
  }

  readonly #retry = (): void => {
    this.#retryTimer = undefined
    this.#append()
    if (this.#failures.has('flushed')) this.#scheduleSync()
    this.onChange()
  }
}
