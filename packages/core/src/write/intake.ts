import { setImmediate as nextTurn } from 'node:timers/promises'
import { InfluxError, messageOf, ValidationError, type Dropped } from '../errors.js'
import { onAbort, unlessAborted } from '../http/abort.js'
import { pointEncoder, type Encode, type LineOptions } from '../line-protocol/point.js'
import { rawLineEncoder } from '../line-protocol/raw-line.js'
import { Batcher } from './batcher.js'
import type { WriteSettings } from './options.js'
import type { Outbox } from './outbox.js'
import { isAsyncIterable, isConvertible, isIterable, isText, linesOf, TextLines } from './sources.js'
import type { Subscribable } from './sources.js'

/** Prepares the encoder of a model's entities. Without one, a write takes points and line protocol. */
export type PrepareEncoder = (options: LineOptions) => Encode

/** Where the items of one call go. */
export interface Sink {
  readonly batcher: Batcher
  /** Gets an item that cannot be encoded, and its position in its array, if it is in one. */
  refuse(dropped: Dropped, index: number | undefined): void
  /** Whether to stop taking items. */
  isDone(): boolean
}

/** After this many items the event loop gets a turn, in which finished batches leave. */
const ITEMS_PER_TURN = 2_500

/** Reads sources of every kind into batches, no faster than the outbox empties. */
export class Intake {
  readonly #encodeItem: Encode
  #encodeLine: Encode | undefined
  readonly #takesText: boolean
  #sinceTurn = 0

  constructor(
    private readonly settings: WriteSettings,
    private readonly outbox: Outbox,
    prepare: PrepareEncoder | undefined,
  ) {
    this.#takesText = prepare === undefined
    this.#encodeItem = (prepare ?? pointEncoder)(settings)
  }

  /** Whether the buffer holds `share` times its limit. */
  isFull(open: Batcher, share = 1): boolean {
    return (
      this.outbox.points + open.size >= this.settings.maxBuffered * share ||
      this.outbox.bytes + open.byteLength >= this.settings.maxBufferedBytes * share
    )
  }

  /** Resolves once the buffer is below its limit. */
  async room(open: Batcher): Promise<void> {
    while (this.isFull(open)) {
      if (this.outbox.points === 0) open.seal()
      else await this.outbox.progress()
    }
  }

  /** Takes one item, an array of them or a whole text, without waiting. */
  take(item: unknown, sink: Sink, index?: number): void {
    if (Array.isArray(item)) return item.forEach((inner, position) => this.#takeItem(inner, sink, position))
    this.#takeItem(item, sink, index)
  }

  /** Takes all that a source gives, with backpressure. Returns whether it came to the source's end. */
  pull(source: unknown, sink: Sink, signal: AbortSignal | undefined): Promise<boolean> {
    if (isAsyncIterable(source)) return this.#pullAsync(source, sink, signal)
    if (this.#takesText && isText(source)) return this.#pullLines(linesOf(source), sink)
    return this.#pullItems(isIterable(source) ? source : [source], sink)
  }

  /** Listens to a source that cannot be slowed down. Returns whether it came to its end. */
  listen(
    source: Subscribable<unknown>,
    take: (item: unknown) => void,
    signal: AbortSignal,
  ): Promise<boolean> {
    let subscription: { unsubscribe(): void } | undefined
    let forget: (() => void) | undefined
    return new Promise<boolean>((resolve, reject) => {
      subscription = source.subscribe({
        next: (item) => (signal.aborted ? undefined : take(item)),
        error: reject,
        complete: () => resolve(true),
      })
      forget = onAbort(signal, () => resolve(false))
    }).finally(() => {
      forget?.()
      subscription?.unsubscribe()
    })
  }

  async #pullItems(items: Iterable<unknown>, sink: Sink): Promise<boolean> {
    let index = 0
    for (const item of items) {
      if (Array.isArray(item)) {
        if (!(await this.#pullItems(item, sink))) return false
      } else {
        this.#takeItem(item, sink, index++)
      }
      if (this.#isDueToPause(sink) && !(await this.#pause(sink))) return false
    }
    return true
  }

  async #pullLines(lines: Iterable<string>, sink: Sink): Promise<boolean> {
    for (const line of lines) {
      this.#takeLine(line, sink)
      if (this.#isDueToPause(sink) && !(await this.#pause(sink))) return false
    }
    return true
  }

  async #pullAsync(
    source: AsyncIterable<unknown>,
    sink: Sink,
    signal: AbortSignal | undefined,
  ): Promise<boolean> {
    const reading = this.#readAsync(source, sink, signal)
    try {
      return await unlessAborted(reading, signal)
    } catch (error) {
      if (!signal?.aborted) throw error
      // A source that is waiting for input cannot be told to stop, unless it is a stream.
      ;(source as { destroy?: () => void }).destroy?.()
      return false
    }
  }

  async #readAsync(
    source: AsyncIterable<unknown>,
    sink: Sink,
    signal: AbortSignal | undefined,
  ): Promise<boolean> {
    // Bytes, and the strings of a stream that is not in object mode, are pieces of one text, cut anywhere.
    const givesPieces = (source as { readableObjectMode?: boolean }).readableObjectMode === false
    const text = new TextLines()
    const guarded: Sink = { ...sink, isDone: () => signal?.aborted === true || sink.isDone() }
    for await (const item of source) {
      if (signal?.aborted) return false
      if (this.#takesText && isText(item) && (givesPieces || typeof item !== 'string')) {
        if (!(await this.#pullLines(text.push(item), guarded))) return false
      } else if (Array.isArray(item)) {
        if (!(await this.#pullItems(item, guarded))) return false
      } else {
        this.#takeItem(item, sink, undefined)
        if (this.#isDueToPause(sink) && !(await this.#pause(guarded))) return false
      }
    }
    return this.#pullLines(text.end(), guarded)
  }

  #isDueToPause(sink: Sink): boolean {
    return ++this.#sinceTurn >= ITEMS_PER_TURN || this.isFull(sink.batcher)
  }

  async #pause(sink: Sink): Promise<boolean> {
    this.#sinceTurn = 0
    await (this.isFull(sink.batcher) ? this.room(sink.batcher) : nextTurn())
    return !sink.isDone()
  }

  #takeItem(item: unknown, sink: Sink, index: number | undefined): void {
    try {
      if (this.#takesText && (isText(item) || isConvertible(item))) {
        for (const line of linesOf(isText(item) ? item : convert(item))) this.#takeLine(line, sink)
      } else {
        sink.batcher.add(this.#encodeItem, item)
      }
    } catch (error) {
      sink.refuse({ lines: [], inputs: [item], error: asInfluxError(error) }, index)
    }
  }

  #takeLine(line: string, sink: Sink): void {
    try {
      sink.batcher.add((this.#encodeLine ??= rawLineEncoder(this.settings)), line)
    } catch (error) {
      sink.refuse({ lines: [line], inputs: [], error: asInfluxError(error) }, undefined)
    }
  }
}

function convert(item: { toLineProtocol(): unknown }): string {
  const text = item.toLineProtocol()
  if (typeof text === 'string' && text !== '') return text
  throw new ValidationError(
    'toLineProtocol() gave no line. A point needs a measurement and at least one field.',
  )
}

/** What a user's getter, converter or source threw, as an error of ours. */
export function asInfluxError(error: unknown, lead = 'Encoding failed'): InfluxError {
  return error instanceof InfluxError
    ? error
    : new ValidationError(`${lead}: ${messageOf(error)}`, [], { cause: error })
}
