import { ValidationError } from '../errors.js'
import { LineSplitter } from './split-lines.js'

const SLICE = 64 * 1024

/** Turns pieces of one text, cut anywhere, into its lines. */
export class TextLines {
  readonly #splitter = new LineSplitter({ lenient: true })
  #decoder: InstanceType<typeof TextDecoder> | undefined;

  /** The lines that this piece completes. A large piece is split bit by bit, as its lines are taken. */
  *push(piece: string | Uint8Array): Generator<string> {
    for (let at = 0; at < piece.length; at += SLICE) {
      yield* this.#splitter.push(
        typeof piece === 'string'
          ? piece.slice(at, at + SLICE)
          : this.#decode(piece.subarray(at, at + SLICE)),
      )
    }
  }

  *end(): Generator<string> {
    if (this.#decoder) this.#decode(undefined)
    yield* this.#splitter.end()
  }

  #decode(bytes: Uint8Array | undefined): string {
    try {
      this.#decoder ??= new TextDecoder('utf-8', { fatal: true })
      return this.#decoder.decode(bytes, { stream: bytes !== undefined })
    } catch (cause) {
      throw new ValidationError('The line protocol is not UTF-8. Decode or unzip it first.', [], { cause })
    }
  }
}

/** The lines of a whole text. */
export function* linesOf(text: string | Uint8Array): Generator<string> {
  const lines = new TextLines()
  yield* lines.push(text)
  yield* lines.end()
}
