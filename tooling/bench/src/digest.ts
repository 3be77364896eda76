import type { Shape } from './shapes.js'

/** A checksum of every value of some rows, whatever their order. All sides must reach the same one. */
export class Digest {
  #rows = 0
  #sum = 0
  readonly #columns: string[]

  constructor(shape: Shape) {
    this.#columns = [...shape.tags, ...Object.keys(shape.fields)]
  }

  add(rows: Iterable<object>): this {
    for (const row of rows as Iterable<Record<string, unknown> & { time: Date }>) {
      const text = JSON.stringify([row.time.getTime(), ...this.#columns.map((name) => row[name])])
      let hash = 0x811c9dc5
      for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193)
      this.#sum = (this.#sum + hash) >>> 0
      this.#rows++
    }
    return this
  }

  toString(): string {
    return `${this.#rows} rows, checksum ${this.#sum}`
  }
}
