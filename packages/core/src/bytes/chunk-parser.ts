import { ResponseError } from '../errors.js'
import type { Parser } from '../result/plan.js'

/** The longest row, and so the longest cell. InfluxDB stores at most 1 MiB in a string field. */
export const MAX_ROW_BYTES = 16 * 1024 * 1024

const SHORT_REST = 64 * 1024
const EMPTY = Buffer.alloc(0)

/** A parser that reads whole units, such as rows. This class keeps an unfinished one for the next chunk. */
export abstract class ChunkParser<Row> implements Parser<Row> {
  /** Starts with the unread bytes. It is reused, since memory outside the heap sets off full collections. */
  #store = EMPTY
  #unread = 0
  #tryAgainAt = 0

  /** Reads all whole units, and returns where the first unfinished one starts. It must not keep `bytes`. */
  protected abstract parse(bytes: Buffer, rows: Row[]): number

  /** Called once, with the unfinished bytes at the end of the input. */
  protected abstract finish(rest: Buffer, rows: Row[]): void

  push(chunk: Buffer, rows: Row[]): void {
    if (this.#unread === 0) return this.#parseAndKeepRest(chunk, rows)
    this.#append(chunk)
    if (this.#unread >= this.#tryAgainAt) this.#parseAndKeepRest(this.#rest, rows)
  }

  end(rows: Row[]): void {
    if (this.#tryAgainAt > 0) this.#parseAndKeepRest(this.#rest, rows)
    const rest = this.#rest
    this.#store = EMPTY
    this.finish(rest, rows)
  }

  get #rest(): Buffer {
    return this.#store.subarray(0, this.#unread)
  }

  #append(bytes: Buffer): void {
    const length = this.#unread + bytes.length
    if (length > this.#store.length) this.#store = Buffer.concat([this.#rest], 2 * length)
    bytes.copy(this.#store, this.#unread)
    this.#unread = length
  }

  #parseAndKeepRest(bytes: Buffer, rows: Row[]): void {
    const read = this.parse(bytes, rows)
    const left = bytes.length - read
    if (left > MAX_ROW_BYTES) throw new ResponseError('A row is over the limit of 16 MiB.')
    this.#unread = 0
    if (left > 0) this.#append(bytes.subarray(read))
    // A huge row is scanned again only each time that it doubles, which keeps the work linear.
    this.#tryAgainAt = left > SHORT_REST ? Math.min(left * 2, MAX_ROW_BYTES + 1) : 0
  }
}
