import { AbortError, ValidationError } from '@influx-orm/core'
import { unlessAborted } from '@influx-orm/core/internal/http'
import { describe } from '@influx-orm/core/internal/util'
import type { ImportSource, ImportSourceOptions } from '../options.js'
import { fileBytes, inChunks, readError, sizeOf, unpacked } from './bytes.js'
import { decodeText, WESTERN } from './decode.js'

/** How much of a stream is buffered, so that it can be sampled and then read from the start. */
const MAX_LOOKAHEAD = 32 * 1024 * 1024
const HEAD_LENGTH = 256 * 1024

/** Thrown when sampling a stream reaches `MAX_LOOKAHEAD`. */
export class LookaheadEnded extends Error {}

/** The text of a source, which can be previewed any number of times before it is read. */
export class Input {
  bytesRead = 0
  readonly warnings = new Set<string>()
  #stream: AsyncGenerator<Buffer> | undefined
  readonly #kept: Buffer[] = []
  #keptBytes = 0

  private constructor(
    readonly name: string,
    /** Defined only if the source can be reopened. */
    readonly size: number | undefined,
    private readonly start: () => AsyncIterable<Buffer>,
    private readonly options: ImportSourceOptions,
  ) {}

  static async open(source: ImportSource, options: ImportSourceOptions): Promise<Input> {
    if (typeof source === 'string' || source instanceof URL) {
      const name = String(source)
      const size = await sizeOf(source).catch((error: unknown) => Promise.reject(readError(error, name)))
      return new Input(name, size, () => fileBytes(source), options)
    }
    if (ArrayBuffer.isView(source))
      return new Input('the input', source.length, () => inChunks([source]), options)
    if (Symbol.asyncIterator in Object(source)) {
      return new Input('the input', undefined, () => inChunks(source), options)
    }
    throw new ValidationError(`Expected a path, bytes or a stream to import, got ${describe(source)}.`)
  }

  /** The start of the text: whole lines, unless the first is very long. */
  async head(): Promise<string> {
    let head = ''
    for await (const text of this.peek()) {
      head += text
      if (head.length >= HEAD_LENGTH) return head.slice(0, head.lastIndexOf('\n') + 1 || undefined)
    }
    return head
  }

  /** The text from its start. On a stream it throws {@link LookaheadEnded} when the buffer is full. */
  peek(): AsyncGenerator<string> {
    return this.#decode(this.size === undefined ? this.#replay(true) : this.#open())
  }

  /** The text from its start, for the last time. */
  read(): AsyncGenerator<string> {
    return this.#decode(this.size === undefined ? this.#replay(false) : this.#open())
  }

  close(): void {
    // Not awaited: a pipe that is waiting for data would hold it up.
    this.#stream?.return(undefined).catch(() => {})
  }

  #decode(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
    return decodeText(chunks, this.options.encoding, (encoding) => {
      if (encoding !== WESTERN) return
      this.warnings.add(
        `The text is not UTF-8, and was read as ${WESTERN}. If that is wrong, give --encoding.`,
      )
    })
  }

  #open(): AsyncGenerator<Buffer> {
    return unpacked(this.#counted(), this.name)
  }

  async *#counted(): AsyncGenerator<Buffer> {
    const { signal } = this.options
    let bytes = 0
    for await (const chunk of this.start()) {
      if (signal?.aborted) throw new AbortError(signal.reason)
      this.bytesRead = bytes += chunk.length
      yield chunk
    }
  }

  async *#replay(keep: boolean): AsyncGenerator<Buffer> {
    yield* keep ? this.#kept : this.#kept.splice(0)
    this.#stream ??= this.#open()
    for (;;) {
      if (keep && this.#keptBytes >= MAX_LOOKAHEAD) throw new LookaheadEnded()
      const next = await unlessAborted(this.#stream.next(), this.options.signal)
      if (next.done) return
      if (keep) {
        this.#kept.push(next.value)
        this.#keptBytes += next.value.length
      }
      yield next.value
    }
  }
}
