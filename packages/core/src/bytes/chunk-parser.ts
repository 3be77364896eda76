import { ResponseError } from '../errors.js'
import type { Parser } from '../result/plan.js'

/** The longest row, and so the longest cell. InfluxDB stores at most 1 MiB in a string field. */
export const MAX_ROW_BYTES = 16 * 1024 * 1024

const SHORT_REST = 64 * 1024

/** A parser that reads whole units, such as rows. This class keeps an unfinished one for the next chunk. */
export abstract class ChunkParser<Row> implements Parser<Row> {
  #rest: Buffer[] = []
  #restLength = 0
  #tryAgainAt = 0

  /** Reads all whole units, and returns where the first unfinished one starts. */
  protected abstract parse(bytes: Buffer, rows: Row[]): number

  /** Called once, with the unfinished bytes at the end of the input. */
  protected abstract finish(rest: Buffer, rows: Row[]): void

  push(chunk: Buffer, rows: Row[]): void {
    this.#restLength += chunk.length
    const isDue = this.#restLength >= this.#tryAgainAt
    // What is kept is a copy, since the caller may reuse its chunk.
    this.#rest.push(isDue ? chunk : Buffer.from(chunk))
    if (isDue) this.#parseRest(rows)
  }

  end(rows: Row[]): void {
    if (this.#rest.length > 1) this.#parseRest(rows)
    this.finish(this.#rest[0] ?? Buffer.alloc(0), rows)
  }

  #parseRest(rows: Row[]): void {
    const bytes = this.#rest.length === 1 ? this.#rest[0]! : Buffer.concat(this.#rest, this.#restLength)
    const read = this.parse(bytes, rows)
    this.#restLength = bytes.length - read
    this.#rest = this.#restLength === 0 ? [] : [Buffer.from(bytes.subarray(read))]
    if (this.#restLength > MAX_ROW_BYTES) throw new ResponseError('A row is over the limit of 16 MiB.')
    // A huge row is scanned again only each time that it doubles, which keeps the work linear.
    this.#tryAgainAt = this.#restLength > SHORT_REST ? Math.min(this.#restLength * 2, MAX_ROW_BYTES + 1) : 0
  }
}
