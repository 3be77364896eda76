import type { ReadOptions } from '@influx-orm/core'
import { MAX_TIME, MIN_TIME } from '@influx-orm/core/internal/time'
import { ascending, invalid } from '@influx-orm/core/internal/util'
import { located, scanOf, type Located } from '../engine/entities.js'
import type { ScopedScan } from '../engine/scanner.js'
import type { Store } from '../engine/store.js'
import type { Read } from '../query/read.js'
import { narrowed } from '../query/scope.js'
import type { Page } from '../query/types.js'

/** Where a page ended. Without a series, the page included every remaining entity with that time. */
interface Cursor {
  readonly time: bigint
  readonly series: string | undefined
}

function encodeCursor({ time, series }: Cursor): string {
  return Buffer.from(series === undefined ? `${time}` : `${time} ${series}`).toString('base64url')
}

function decodeCursor(text: unknown): Cursor {
  const match =
    typeof text === 'string'
      ? /^(-?\d{1,19})(?: (.*))?$/s.exec(Buffer.from(text, 'base64url').toString())
      : null
  const cursor = match && { time: BigInt(match[1]!), series: match[2] }
  if (cursor && cursor.time >= MIN_TIME && cursor.time <= MAX_TIME && encodeCursor(cursor) === text)
    return cursor
  throw invalid('after', 'is not a cursor. Pass the "next" of the previous page, unchanged.')
}

/**
 * Reads one page. Servers return entities with the same time in no fixed order. So if a page boundary falls
 * among them, all entities with that time are read and sorted by series.
 */
export async function readPage<T>(
  store: Store,
  query: Read,
  after: string | undefined,
  options: ReadOptions,
): Promise<Page<T>> {
  const size = query.limit!
  const planner = located<T>(store.model, query.select)
  const read = (scan: ScopedScan): Promise<Located<T>[]> => store.rows(scan, planner, options).toArray()
  const wholeInstant = async (time: bigint): Promise<Located<T>[]> => {
    const instant = await read({ ...narrowed(query, time, time + 1n), order: 'unordered', limit: undefined })
    return instant.sort((a, b) => ascending(a.series, b.series))
  }

  const cursor = after === undefined ? undefined : decodeCursor(after)
  const { series } = cursor ?? {}
  let found =
    cursor && series !== undefined
      ? (await wholeInstant(cursor.time)).filter((item) => item.series > series)
      : []
  if (found.length <= size) {
    const beyond = !cursor
      ? query
      : query.order === 'desc'
        ? narrowed(query, undefined, cursor.time)
        : narrowed(query, cursor.time + 1n, undefined)
    // Read one extra entity, to see whether there is a next page, and whether it has the same time as the
    // last one.
    found = found.concat(await read(scanOf({ ...beyond, limit: size - found.length + 1 })))
    const edge = found[size]?.time
    if (edge !== undefined && edge === found[size - 1]!.time) {
      found = found.filter((item) => item.time !== edge).concat(await wholeInstant(edge))
      return toPage(found, size, true)
    }
  }
  return toPage(found, size, false)
}

function toPage<T>(found: readonly Located<T>[], size: number, sawMore: boolean): Page<T> {
  const items = found.slice(0, size)
  const last = items.at(-1)
  const following = found[size]
  const hasNext = last !== undefined && (following !== undefined || sawMore)
  const series = following?.time === last?.time ? last?.series : undefined
  return {
    items: items.map((item) => item.entity),
    next: hasNext ? encodeCursor({ time: last.time, series }) : undefined,
  }
}
