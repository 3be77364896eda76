import { overlap, type Span } from '@influx-orm/core/internal/time'

/** Splits a span at a time into the part that is read first in this order, and the rest. Either can be empty. */
export function splitSpan(span: Span, time: bigint, order: 'asc' | 'desc'): [first: Span, rest: Span] {
  const before = overlap(span, { start: span.start, stop: time })
  const after = overlap(span, { start: time, stop: span.stop })
  return order === 'asc' ? [before, after] : [after, before]
}
