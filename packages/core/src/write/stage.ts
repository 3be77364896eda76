import type { Connection } from '../connection.js'
import type { AbortError } from '../errors.js'
import { MAX_DELAY } from '../time/duration.js'
import { Batcher } from './batcher.js'
import { Intake, type SourceSink } from './intake.js'
import type { ItemEncoder } from './item-encoder.js'
import type { Ledger } from './ledger.js'
import type { WriteSettings } from './options.js'
import { Outbox } from './outbox.js'
import { isAsyncIterable, isSubscribable, listen, snapshot } from './sources.js'

/** What becomes of the items of a source that a stage reads. */
export interface Reader extends Pick<SourceSink, 'refuse' | 'late'> {
  /** Takes what an Observable gives, which cannot be made to wait. */
  push(items: unknown): void
}

/** All that a background writer holds at one time. An aborted flush empties it, and the writer starts another. */
export class Stage {
  readonly batcher: Batcher
  readonly #settings: WriteSettings
  readonly #outbox: Outbox
  readonly #intake: Intake
  readonly #abort = new AbortController()
  readonly #endStreams = new AbortController()
  /** The sources being read: those that are at hand, and those that may never end. */
  readonly #finite = new Set<Promise<boolean>>()
  readonly #streams = new Set<Promise<boolean>>()
  #timer: NodeJS.Timeout | undefined
  #room: Promise<void> | undefined

  constructor(connection: Connection, settings: WriteSettings, ledger: Ledger, encoder: ItemEncoder) {
    this.#settings = settings
    this.#outbox = new Outbox(connection, settings, ledger, this.#abort.signal)
    this.#intake = new Intake(settings, this.#outbox, encoder)
    this.batcher = new Batcher(
      settings,
      (batch) => {
        if (this.batcher.size === 0) clearTimeout(this.#timer)
        ledger.accepted += batch.size
        this.#outbox.put(batch)
      },
      () => this.#schedule(),
    )
  }

  /** Whether the buffer holds twice its limit, which only a producer that does not wait brings about. */
  get isOverflowing(): boolean {
    return this.#intake.isFull(this.batcher, 2)
  }

  /** How many arrays, texts and iterables wait for room. */
  get waitingSources(): number {
    return this.#finite.size
  }

  get isHandedBack(): boolean {
    return this.#abort.signal.aborted
  }

  /** A promise of room for more points, or `undefined` if there is room now. */
  room(): Promise<void> | undefined {
    if (!this.#intake.isFull(this.batcher)) return undefined
    return (this.#room ??= this.#intake.room(this.batcher).finally(() => (this.#room = undefined)))
  }

  /** Reads a source. Returns whether it came to its end. */
  async read(source: unknown, reader: Reader): Promise<boolean> {
    const isStream = isAsyncIterable(source) || isSubscribable(source)
    const { signal } = isStream ? this.#endStreams : this.#abort
    const reading = isSubscribable(source)
      ? listen(source, (items) => reader.push(items), signal)
      : this.#intake.pull(snapshot(source), { ...reader, batcher: this.batcher, signal })
    const group = isStream ? this.#streams : this.#finite
    group.add(reading)
    try {
      return await reading
    } finally {
      group.delete(reading)
    }
  }

  /** Resolves once each point is acknowledged or dropped. It does not wait for a stream that is still open. */
  async drain(): Promise<void> {
    await this.#settle(this.#finite)
    if (this.#endStreams.signal.aborted) await this.#settle(this.#streams)
  }

  /** Stops reading the sources that may never end. */
  endStreams(): void {
    this.#endStreams.abort()
  }

  /** Drops all that is held, and all that a source under way still adds. */
  handBack(error: AbortError): void {
    this.#outbox.stop(error)
    this.batcher.seal()
    this.#abort.abort(error.cause)
    this.endStreams()
  }

  async #settle(sources: Set<Promise<boolean>>): Promise<void> {
    if (sources.size > 0) await Promise.allSettled(sources)
    this.batcher.seal()
    await this.#outbox.settled()
  }

  #schedule(): void {
    const { flushInterval, jitter } = this.#settings
    clearTimeout(this.#timer)
    // Not a reason to keep the process alive: its end seals the batch too.
    this.#timer = setTimeout(
      () => this.batcher.seal(),
      Math.min(flushInterval + Math.random() * jitter, MAX_DELAY),
    ).unref()
  }
}
