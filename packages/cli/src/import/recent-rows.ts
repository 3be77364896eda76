import { getOrCreate } from '@influx-orm/core/internal/util'
import type { ExactPoint } from '../points/encode.js'

/** Each of the two tables holds this many rows before the older one is emptied. */
const ROWS_PER_TABLE = 250_000
const SLOTS = 2 ** 19
/** A slot holds two halves of a hash, a bit mask of fields, and a line number. A mask of zero marks a free slot. */
const SLOT_SIZE = 4

function mix(hash: number, value: number, prime: number): number {
  const mixed = Math.imul(hash ^ value, prime)
  return mixed ^ (mixed >>> 15)
}

/** Remembers the latest rows by series, time and fields, in a fixed 16 MiB. */
export class RecentRows {
  #newer = new Int32Array(SLOTS * SLOT_SIZE)
  #older = new Int32Array(SLOTS * SLOT_SIZE)
  #count = 0
  readonly #fieldNumbers = new Map<string, number>()
  readonly #time = new BigInt64Array(1)
  readonly #timeHalves = new Int32Array(this.#time.buffer)
  // The key of the current point.
  #low = 0
  #high = 0
  #fields = 0

  /** Remembers a row, and returns the line of an earlier one whose values it overwrites. */
  add(point: ExactPoint, line: number): number | undefined {
    if (point.time === undefined) return undefined
    const earlier = this.lineOf(point)
    if (++this.#count > ROWS_PER_TABLE) {
      ;[this.#newer, this.#older] = [this.#older.fill(0), this.#newer]
      this.#count = 1
    }
    const table = this.#newer
    const at = this.#probe(table)
    table[at] = this.#low
    table[at + 1] = this.#high
    table[at + 2]! |= this.#fields
    table[at + 3] = line
    return earlier
  }

  /** The line of the latest row that wrote one of this point's values. */
  lineOf(point: ExactPoint): number | undefined {
    this.#setKey(point)
    return this.#lineIn(this.#newer) ?? this.#lineIn(this.#older)
  }

  #lineIn(table: Int32Array): number | undefined {
    const at = this.#probe(table)
    return table[at + 2] === 0 ? undefined : table[at + 3]! >>> 0
  }

  /** The slot that shares a value with the key, or else a free one. */
  #probe(table: Int32Array): number {
    for (let slot = this.#low; ; slot++) {
      const at = (slot & (SLOTS - 1)) * SLOT_SIZE
      const fields = table[at + 2]!
      if (fields === 0) return at
      if (table[at] === this.#low && table[at + 1] === this.#high && (fields & this.#fields) !== 0) return at
    }
  }

  #setKey({ measurement, tags, fields, time = 0n }: ExactPoint): void {
    this.#low = this.#high = 1
    this.#addText(measurement)
    for (const name of Object.keys(tags).sort()) {
      this.#addText(name)
      this.#addText(tags[name]!)
    }
    this.#time[0] = time
    this.#add(this.#timeHalves[0]!)
    this.#add(this.#timeHalves[1]!)

    // Fields are numbered in blocks of 32. Only the first field's block counts, so an overwrite can be missed but is
    // never reported falsely.
    let block: number | undefined
    this.#fields = 0
    for (const name of Object.keys(fields)) {
      const number = getOrCreate(this.#fieldNumbers, name, () => this.#fieldNumbers.size)
      block ??= number >>> 5
      if (number >>> 5 === block) this.#fields |= 1 << (number & 31)
    }
    this.#add(block ?? 0)
  }

  #addText(text: string): void {
    for (let index = 0; index < text.length; index++) this.#add(text.charCodeAt(index))
    this.#add(-1)
  }

  #add(value: number): void {
    this.#low = mix(this.#low, value, 0x9e3779b1)
    this.#high = mix(this.#high, value, 0x85ebca6b)
  }
}
