import type { SourceReader, SourceSink } from './source-reader.js'
import { isAsyncIterable, isSubscribable, listen } from './sources.js'

/** The callbacks that receive the items of one source. */
export interface SourceHandlers extends Omit<SourceSink, 'signal'> {
  /** Receives the items of an Observable, which has no backpressure. */
  push(items: unknown): void
}

/** The sources that are being read. A stream is one that may never end: an async iterable or an Observable. */
export class OpenSources {
  readonly #finite = new Set<Promise<boolean>>()
  readonly #streams = new Set<Promise<boolean>>()
  readonly #stopFinite = new AbortController()
  readonly #stopStreams = new AbortController()

  constructor(
    private readonly reader: SourceReader,
    private readonly onEnd: () => void,
  ) {}

  /** How many arrays, texts and iterables are being read. */
  get finiteCount(): number {
    return this.#finite.size
  }

  /** Reads a source that has been through `snapshot`. Returns whether it was read to its end. */
  async read(source: unknown, handlers: SourceHandlers): Promise<boolean> {
    const isStream = isAsyncIterable(source) || isSubscribable(source)
    const { signal } = isStream ? this.#stopStreams : this.#stopFinite
    const reading = isSubscribable(source)
      ? listen(source, (items) => handlers.push(items), signal)
      : this.reader.pull(source, { ...handlers, signal })
    const group = isStream ? this.#streams : this.#finite
    group.add(reading)
    try {
      return await reading
    } finally {
      group.delete(reading)
      this.onEnd()
    }
  }

  /**
   * Returns a function that tells whether the sources open now have ended. Streams count only once they are
   * stopped.
   */
  watch(): () => boolean {
    const hasStoppedStreams = this.#streams.size > 0 && this.#stopStreams.signal.aborted
    const open = [...this.#finite, ...(hasStoppedStreams ? this.#streams : [])]
    return () => !open.some((reading) => this.#finite.has(reading) || this.#streams.has(reading))
  }

  stopStreams(): void {
    this.#stopStreams.abort()
  }

  /** Stops every lazy source. An array or a text that is partly read is still read to its end. */
  stopAll(): void {
    this.#stopFinite.abort()
    this.stopStreams()
  }
}
