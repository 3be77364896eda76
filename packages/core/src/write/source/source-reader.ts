import { onAbort } from '../../http/abort.js'
import { linesOf, TextLines } from '../../line-protocol/text-lines.js'
import { nextTurn } from '../../util/next-turn.js'
import type { ItemEncoder, Sink } from './item-encoder.js'
import { isAsyncIterable, isIterable, isText } from './sources.js'

/** The sink of a source that is read incrementally. */
export interface SourceSink extends Sink {
  /** Stops the reading. An array or a text that is partly read is still read to its end. */
  readonly signal: AbortSignal | undefined
  /** Receives the items that a source was already fetching when the signal aborted. */
  late(inputs: readonly unknown[]): void
}

/** After this many items the reader yields to the event loop, so that finished batches can be sent. */
export const ITEMS_PER_TURN = 2_500

/** Tells a reader when to wait. */
export interface Backpressure {
  readonly isFull: boolean
  /** Resolves once `isFull` is false. */
  room(): Promise<void>
}

/** Reads sources into batches, no faster than the queue empties. */
export class SourceReader {
  #sinceTurn = 0

  constructor(
    private readonly encoder: ItemEncoder,
    private readonly backpressure: Backpressure,
  ) {}

  /** Reads a source with backpressure. Returns whether it was read to its end. */
  async pull(source: unknown, sink: SourceSink): Promise<boolean> {
    if (isAsyncIterable(source)) return this.#pullAsync(source, sink)
    if (Array.isArray(source)) await this.#pullArray(source, sink, 0)
    else if (isIterable(source)) return this.#pullItems(source, sink)
    else if (this.encoder.takesText && isText(source)) await this.#pullLines(linesOf(source), sink)
    else this.encoder.item(source, sink, undefined)
    return true
  }

  async #pullItems(items: Iterable<unknown>, sink: SourceSink): Promise<boolean> {
    const { signal } = sink
    if (signal?.aborted) return false
    let index = 0
    for (const item of items) {
      if (Array.isArray(item)) index = await this.#pullArray(item, sink, index)
      else this.encoder.item(item, sink, index++)
      if (this.#isDueToPause()) await this.#pause()
      else if (!Array.isArray(item)) continue
      if (signal?.aborted) return false
    }
    return true
  }

  /** Returns the index that follows the array's items. */
  async #pullArray(items: readonly unknown[], sink: Sink, firstIndex: number): Promise<number> {
    for (let index = 0; index < items.length; index++) {
      this.encoder.item(items[index], sink, firstIndex + index)
      if (this.#isDueToPause()) await this.#pause()
    }
    return firstIndex + items.length
  }

  async #pullLines(lines: Iterable<string>, sink: Sink): Promise<void> {
    for (const line of lines) {
      this.encoder.line(line, sink)
      if (this.#isDueToPause()) await this.#pause()
    }
  }

  /**
   * Settles as soon as the signal aborts and no item is partly encoded, even if the source never yields
   * again.
   */
  #pullAsync(source: AsyncIterable<unknown>, sink: SourceSink): Promise<boolean> {
    const isStopped = (): boolean => sink.signal?.aborted === true
    if (isStopped()) return Promise.resolve(false)
    // Bytes, and the strings of a stream that is not in object mode, are chunks of one text that may be split
    // anywhere.
    const yieldsChunks = (source as { readableObjectMode?: boolean }).readableObjectMode === false
    const text = new TextLines()
    let isWaiting = true

    return new Promise((resolve, reject) => {
      const unsubscribe = onAbort(sink.signal, () => {
        if (!isWaiting) return
        resolve(false)
        // A source that is waiting for input cannot be told to stop, unless it is a stream.
        ;(source as { destroy?: () => void }).destroy?.()
      })
      const read = async (): Promise<void> => {
        let index = 0
        for await (const item of source) {
          if (isStopped()) {
            sink.late(Array.isArray(item) ? item : [item])
            break
          }
          isWaiting = false
          if (this.encoder.takesText && isText(item) && (yieldsChunks || typeof item !== 'string')) {
            await this.#pullLines(text.push(item), sink)
          } else if (Array.isArray(item)) {
            index = await this.#pullArray(item, sink, index)
          } else {
            this.encoder.item(item, sink, index++)
            if (this.#isDueToPause()) await this.#pause()
          }
          if (isStopped()) {
            // Resolve before the break, as the source may be slow to close.
            resolve(false)
            break
          }
          isWaiting = true
        }
        if (isStopped()) return
        isWaiting = false
        await this.#pullLines(text.end(), sink)
        resolve(true)
      }
      read().finally(unsubscribe).catch(reject)
    })
  }

  #isDueToPause(): boolean {
    return ++this.#sinceTurn >= ITEMS_PER_TURN || this.backpressure.isFull
  }

  #pause(): Promise<void> {
    this.#sinceTurn = 0
    return this.backpressure.isFull ? this.backpressure.room() : nextTurn()
  }
}
