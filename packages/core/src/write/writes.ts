import type { Connection } from '../connection.js'
import { closedError, WriteError } from '../errors.js'
import { eitherSignal, onAbort } from '../http/abort.js'
import { toWriteSettings, type WriteOptions, type WriterOptions } from './options.js'
import { SingleWrite } from './single-write.js'
import type { PrepareEncoder } from './source/item-encoder.js'
import { BackgroundWriter, type Writer } from './writer.js'

function merge(errors: readonly WriteError[]): WriteError {
  const [first] = errors as [WriteError]
  if (errors.length === 1) return first
  const sum = (count: 'stored' | 'failed'): number => errors.reduce((total, error) => total + error[count], 0)
  return new WriteError(
    `${errors.length} writers failed, and dropped ${sum('failed')} points. The first: ${first.message}`,
    {
      stored: sum('stored'),
      failed: sum('failed'),
      dropped: errors.flatMap((error) => error.dropped),
      cause: first.cause,
    },
  )
}

/** Tracks a client's writes and writers, so that closing the client can wait for them. */
export class Writes {
  readonly #connection: Connection
  readonly #writers = new Set<Writer<never>>()
  readonly #calls = new Set<Promise<void>>()
  /** Aborts the running calls when the signal of `close` aborts. */
  readonly #abandon = new AbortController()
  #isClosed = false

  constructor(connection: Connection) {
    this.#connection = connection
  }

  async write(source: unknown, options: WriteOptions, prepare?: PrepareEncoder): Promise<void> {
    if (this.#isClosed) throw closedError('client')
    const settings = toWriteSettings(this.#connection, options, 'write')
    const { signal, unsubscribe } = eitherSignal(options.signal, this.#abandon.signal)
    let call: Promise<void> | undefined
    try {
      this.#calls.add((call = new SingleWrite(this.#connection, settings, prepare, signal).run(source)))
      await call
    } finally {
      unsubscribe?.()
      if (call) this.#calls.delete(call)
    }
  }

  writer<Item>(options: WriterOptions, prepare?: PrepareEncoder): Writer<Item> {
    if (this.#isClosed) throw closedError('client')
    const settings = toWriteSettings(this.#connection, options, 'writer')
    const writer: Writer<Item> = new BackgroundWriter(this.#connection, settings, prepare, () =>
      this.#writers.delete(writer),
    )
    this.#writers.add(writer)
    return writer
  }

  /** Closes every writer, and waits for the running calls, which report their own errors. */
  async close(signal: AbortSignal | undefined): Promise<void> {
    this.#isClosed = true
    const unsubscribe = onAbort(signal, (reason) => this.#abandon.abort(reason))
    const closed = await Promise.allSettled(Array.from(this.#writers, (writer) => writer.close({ signal })))
    await Promise.allSettled(this.#calls)
    unsubscribe()
    const errors = closed.flatMap((outcome) =>
      outcome.status === 'rejected' ? [outcome.reason as WriteError] : [],
    )
    if (errors.length > 0) throw merge(errors)
  }
}
