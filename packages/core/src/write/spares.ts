const MIN_BYTES = 64 * 1024
const MAX_SPARES = 4

/** Bytes on loan. After `giveBack` they are overwritten. */
export interface Loan {
  readonly bytes: Buffer
  readonly giveBack?: () => void
}

/** The memory of large batches, reused. V8 answers much new memory outside its heap by collecting all of the heap. */
export class Spares {
  readonly #free: Buffer[] = []

  copyOf(bytes: Buffer): Loan {
    if (bytes.length < MIN_BYTES) return { bytes: Buffer.from(bytes) }
    const spare = this.#free.pop()
    // A little more than is needed, so that the next batch fits too.
    const store =
      spare && spare.length >= bytes.length ? spare : Buffer.allocUnsafeSlow(Math.ceil(bytes.length * 1.1))
    return {
      bytes: store.subarray(0, bytes.copy(store)),
      giveBack: () => {
        if (this.#free.length < MAX_SPARES) this.#free.push(store)
      },
    }
  }
}
