import { span } from '../../storage/column.js'
import { tagValue } from '../../storage/read.js'
import type { Column, FieldType, Measurement, Series } from '../../storage/state.js'
import { NUMERIC } from '../functions/definition.js'
import type { Expr, Ref } from '../syntax/ast.js'
import { cast, type Value } from '../values.js'
import { compileFilter, type Evaluate } from './evaluate.js'
import type { SeriesKey } from './series-key.js'
import type { Point, ReadOptions } from './stream.js'

/** Walks over the values of one field within the range, in the direction of the query. */
class Cursor {
  private index: number
  private readonly end: number
  private readonly step: 1 | -1

  constructor(
    private readonly column: Column,
    private readonly castTo: FieldType | undefined,
    { first, last, ascending }: ReadOptions,
  ) {
    const [from, to] = span(column, first, last + 1n)
    this.index = ascending ? from : to - 1
    this.end = ascending ? to : from - 1
    this.step = ascending ? 1 : -1
  }

  peek(): bigint | undefined {
    return this.index === this.end ? undefined : this.column.times[this.index]
  }

  /** Moves on to `time`, and returns the value there. */
  valueAt(time: bigint): Value {
    const { times, values } = this.column
    const isBehind = (found: bigint): boolean => (this.step > 0 ? found < time : found > time)
    while (this.index !== this.end && isBehind(times[this.index]!)) this.index += this.step
    if (this.peek() !== time) return undefined
    return this.castTo ? cast(values[this.index], this.castTo) : values[this.index]
  }

  pass(time: bigint): void {
    if (this.peek() === time) this.index += this.step
  }
}

/** The type in which a shard gives a field, or `undefined` if it has none that a cast can make it. */
export function readableType({ name, type }: Ref, { fieldTypes }: Measurement): FieldType | undefined {
  const stored = fieldTypes.get(name)
  if (stored === undefined || type === stored || type === 'unknown' || type === 'field') return stored
  return NUMERIC.includes(stored) ? NUMERIC.find((numeric) => numeric === type) : undefined
}

/** One series of one shard, and the part of the condition that its points must pass. */
export interface SeriesToRead {
  readonly measurement: Measurement
  readonly stored: Series
  readonly key: SeriesKey
  readonly filter: Expr | undefined
}

/** At most `maxPoints` points: one for each value of `driver`, or without one for each time that an extra field has. */
export function readPoints(
  series: SeriesToRead,
  driver: Ref | undefined,
  options: ReadOptions,
  maxPoints: number,
): Point[] {
  const { measurement, stored, key, filter } = series
  const open = (ref: Ref): Cursor | undefined => {
    const type = readableType(ref, measurement)
    const column = stored.columns.get(ref.name)
    return (
      type &&
      column &&
      new Cursor(column, type === measurement.fieldTypes.get(ref.name) ? undefined : type, options)
    )
  }
  const reader = (ref: Ref, cursor = open(ref)): Evaluate<bigint> => {
    if (cursor) return (time) => cursor.valueAt(time)
    const tag = ref.type === 'tag' || ref.type === 'unknown' ? tagValue(stored.tags, ref.name) : undefined
    return () => tag
  }

  const main = driver && open(driver)
  const extraCursors = options.extras.map(open)
  const leaders = (driver ? [main] : extraCursors).filter((cursor) => cursor !== undefined)
  const extras = options.extras.map((ref, index) => reader(ref, extraCursors[index]))
  const passes = filter && filter.kind !== 'boolean' ? compileFilter(filter, true, reader) : undefined

  const points: Point[] = []
  while (points.length < maxPoints) {
    let time: bigint | undefined
    for (const leader of leaders) {
      const next = leader.peek()
      if (next !== undefined && (time === undefined || (options.ascending ? next < time : next > time)))
        time = next
    }
    if (time === undefined) break
    const at = time
    if (!passes || passes(at)) {
      const values = extras.length === 0 ? undefined : extras.map((read) => read(at))
      points.push({ series: key, time, value: main?.valueAt(at), extras: values })
    }
    for (const leader of leaders) leader.pass(at)
  }
  return points
}
