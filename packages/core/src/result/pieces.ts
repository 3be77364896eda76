import { floorDiv, now } from '../time/instant.js'
import type { Span } from '../time/span.js'
import { isFileLimit } from './query-error.js'

const DAY = 86_400_000_000_000n

/**
 * Where to split a span in two. Most data is recent, so a span that reaches far from the present is split on
 * a logarithmic scale. That narrows all time to a few days in five steps, where halving would take sixteen.
 */
function splitPoint({ start, stop }: Span): bigint {
  const tomorrow = (floorDiv(now(), DAY) + 1n) * DAY
  if (start < tomorrow && tomorrow < stop) return tomorrow
  const isPast = stop <= tomorrow
  const [near, far] = isPast ? [tomorrow - stop, tomorrow - start] : [start - tomorrow, stop - tomorrow]
  if (far <= 4n * (near + DAY)) return start + (stop - start) / 2n
  const distance = BigInt(Math.round(Math.sqrt(Number((near + DAY) / DAY) * Number(far / DAY)))) * DAY
  return isPast ? tomorrow - distance : tomorrow + distance
}

/**
 * Reads a span in one query, or splits it if InfluxDB 3 Core rejects the query for its file limit. The pieces
 * are read in `order`, each only when the caller asks for more.
 */
export async function* inPieces<Item>(
  span: Span,
  order: 'asc' | 'desc',
  read: (piece: Span) => AsyncIterable<Item>,
): AsyncGenerator<Item, void> {
  let hasYielded = false
  try {
    for await (const item of read(span)) {
      hasYielded = true
      yield item
    }
    return
  } catch (error) {
    if (hasYielded || !isFileLimit(error) || span.stop - span.start <= 1n) throw error
  }
  const cut = splitPoint(span)
  const halves = [
    { start: span.start, stop: cut },
    { start: cut, stop: span.stop },
  ]
  for (const half of order === 'asc' ? halves : halves.reverse()) yield* inPieces(half, order, read)
}
