import { AbortError, WriteError, type Dropped, type ErrorCode, type InfluxClient } from '@influx-orm/core'
import { internalsOf } from '@influx-orm/core/internal/client'
import type { LineBuffer } from '@influx-orm/core/internal/line-protocol'

/** Errors that affect only individual points. Any other error stops the write. */
const POINT_ERRORS: readonly ErrorCode[] = ['invalid_input', 'write_rejected', 'too_large']

/** Long enough to wait out the five minutes that InfluxDB Cloud asks for when a quota is used up. */
const MAX_RETRY_TIME = '15m'

export interface Delivery<Item> {
  readonly bucket: string | undefined
  readonly batchSize: number | undefined
  readonly concurrency: number | undefined
  readonly signal: AbortSignal | undefined
  readonly encode: (item: Item, out: LineBuffer) => void
  readonly onStored: (points: number) => void
  /** Receives the items that cannot be encoded, and the lines that the server rejects. */
  readonly onRejected: (dropped: Dropped) => void
}

/**
 * Writes all items, continuing past those that are rejected. The client's precision and default tags are not
 * applied.
 */
export async function deliver<Item>(
  client: InfluxClient,
  items: AsyncIterable<Item[]>,
  { bucket, batchSize, concurrency = 4, signal, encode, onStored, onRejected }: Delivery<Item>,
): Promise<void> {
  const failures: unknown[] = []
  const source = { isRead: false }
  async function* untilFailure(): AsyncGenerator<Item[]> {
    try {
      yield* items
      source.isRead = true
    } catch (error) {
      failures.push(error)
    }
  }
  const onDrop = (dropped: Dropped): void => {
    if (!POINT_ERRORS.includes(dropped.error.code)) return void (failures[0] ??= dropped.error)
    try {
      onRejected(dropped)
    } catch (error) {
      failures[0] ??= error
    }
  }
  const onAcknowledge = ({ points }: { points: number }): void => onStored(points)
  const options = { bucket, batchSize, concurrency, signal, onDrop, onAcknowledge, precision: 'ns' } as const
  const { connection, writes } = internalsOf(client, 'A write')
  const retry = { maxTime: connection.settings.retry.maxTime ?? MAX_RETRY_TIME }
  try {
    await writes.write(untilFailure(), { ...options, retry }, () => (item, out) => encode(item as Item, out))
  } catch (error) {
    if (!(error instanceof WriteError)) throw error
    if (!source.isRead || !POINT_ERRORS.includes(error.code)) failures[0] ??= error.cause
  }
  if (signal?.aborted) throw new AbortError(signal.reason)
  if (failures.length > 0) throw failures[0]
}
