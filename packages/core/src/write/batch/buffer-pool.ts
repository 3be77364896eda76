const MIN_BYTES = 64 * 1024
const MAX_FREE_BUFFERS = 4

/** Counts the users of a pooled buffer. It starts with one, and the buffer is reused when none is left. */
export class Lease {
  #users = 1

  constructor(private readonly onFree: () => void) {}

  retain(): void {
    this.#users++
  }

  release(): void {
    if (--this.#users === 0) this.onFree()
  }
}

/** Reuses the memory of large batches, because allocating much outside V8's heap makes it collect the whole heap. */
export class BufferPool {
  readonly #free: Buffer[] = []

  copyOf(bytes: Buffer): { bytes: Buffer; lease?: Lease } {
    if (bytes.length < MIN_BYTES) return { bytes: Buffer.from(bytes) }
    const free = this.#free.pop()
    // A little more than is needed, so that the next batch fits too.
    const buffer =
      free && free.length >= bytes.length ? free : Buffer.allocUnsafeSlow(Math.ceil(bytes.length * 1.1))
    return {
      bytes: buffer.subarray(0, bytes.copy(buffer)),
      lease: new Lease(() => {
        if (this.#free.length < MAX_FREE_BUFFERS) this.#free.push(buffer)
      }),
    }
  }
}
