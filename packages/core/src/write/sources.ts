import { ValidationError } from '../errors.js'
import type { Point } from '../line-protocol/point.js'
import { LineSplitter } from '../line-protocol/split-lines.js'

/** An RxJS Observable, or anything of its shape. */
export interface Subscribable<Item> {
  subscribe(observer: { next(item: Item): void; error(error: unknown): void; complete(): void }): {
    unsubscribe(): void
  }
}

/** One item, or many. A lazy source may also give whole arrays of items. */
export type Source<Item> =
  | Item
  | Iterable<Item | readonly Item[]>
  | AsyncIterable<Item | readonly Item[]>
  | Subscribable<Item | readonly Item[]>

/** An object that writes itself as line protocol, such as the official client's `Point`. */
export interface LineProtocolConvertible {
  toLineProtocol(): string | undefined
}

/** A point, or line protocol as text or bytes. */
export type WriteItem = Point | string | Uint8Array | LineProtocolConvertible

const SLICE = 64 * 1024

function has(value: unknown, method: PropertyKey): boolean {
  return typeof value === 'object' && value !== null && typeof (value as never)[method] === 'function'
}

export function isText(value: unknown): value is string | Uint8Array {
  return typeof value === 'string' || ArrayBuffer.isView(value)
}

export function isConvertible(value: unknown): value is LineProtocolConvertible {
  return has(value, 'toLineProtocol')
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return has(value, Symbol.iterator) && !isText(value)
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return has(value, Symbol.asyncIterator)
}

export function isSubscribable(value: unknown): value is Subscribable<unknown> {
  return has(value, 'subscribe') && !isAsyncIterable(value)
}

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
