import { countBefore } from '../../storage/column.js'
import type { FieldSeries } from '../../storage/read.js'
import type { Bucket } from '../../storage/state.js'
import { internal, invalid, unsupported } from '../errors.js'
import { aggregate, aggregateType, isSelector, type ReducerName, select } from '../tables/reducers.js'
import { type Cell, dataColumn, isNumeric, type Table } from '../tables/table.js'
import { type Bounds, FOREVER, intersect, Windows } from '../tables/windows.js'
import type { Read, WindowsOutput } from './request.js'
import {
  BLOCK_SIZE,
  boundColumns,
  COLUMN_TYPES,
  compareSeries,
  firstNonNumeric,
  labelColumns,
  matchingSeries,
} from './series.js'

/** A window, and the points that fall in it. */
interface Span {
  readonly bounds: Bounds
  readonly start: number
  readonly stop: number
}

/** Throws if storage cannot reduce a field of this type. */
export function checkReducible(reducer: ReducerName, { type }: FieldSeries): void {
  if (isNumeric(COLUMN_TYPES[type])) return
  if (reducer === 'sum' || reducer === 'mean')
    throw invalid(`unsupported input type for ${reducer} aggregate: ${type}`)
  if (reducer === 'min' || reducer === 'max') {
    throw internal(`panic: unsupported for aggregate ${reducer}: *reads.${type}MultiShardArrayCursor`)
  }
}

/** Storage treats a whole series as one infinite window, on one side of 1970. */
function wholeSpan({ times, values }: FieldSeries, bounds: Bounds, reducer: ReducerName): Span {
  const isEarly = isSelector(reducer) && times[select(reducer, values)]! < 0n
  const start = isEarly || bounds.start > 0n ? bounds.start : 0n
  return {
    bounds: { start, stop: isEarly && bounds.stop > 0n ? 0n : bounds.stop },
    start: 0,
    stop: times.length,
  }
}

function occupiedSpans(times: readonly bigint[], bounds: Bounds, windows: Windows): Span[] {
  const spans: Span[] = []
  for (let start = 0; start < times.length;) {
    const window = windows.latest(times[start]!)
    const stop = countBefore(times, window.stop)
    if (stop <= start) throw unsupported('monthly windows that start after the 28th')
    spans.push({ bounds: intersect(window, bounds)!, start, stop })
    start = stop
  }
  return spans
}

function spanFinder(
  bounds: Bounds,
  { reducer, window, filled, label }: WindowsOutput,
): (series: FieldSeries) => Span[] {
  if (!window) return (series) => [wholeSpan(series, bounds, reducer)]
  if (window.every.equals(FOREVER)) {
    if (bounds.start < 0n || window.offset.sign !== 0)
      throw unsupported('an endless window with an offset or before 1970')
    return (series) => [wholeSpan(series, bounds, reducer)]
  }
  const windows = new Windows(window.every, window.period, window.offset, window.location)
  const selectsRows = isSelector(reducer) && !filled
  if (!window.createEmpty || (selectsRows && label))
    return ({ times }) => occupiedSpans(times, bounds, windows)
  let all: Bounds[] | undefined
  return ({ times }) => {
    all ??= windows.across(bounds).map((one) => intersect(one, bounds)!)
    const spans = all.map((one) => ({
      bounds: one,
      start: countBefore(times, one.start),
      stop: countBefore(times, one.stop),
    }))
    // A selector stops after the block of windows that holds its last point.
    const blocks = Math.ceil((spans.findLastIndex(({ start, stop }) => start < stop) + 1) / BLOCK_SIZE)
    return selectsRows ? spans.slice(0, blocks * BLOCK_SIZE) : spans
  }
}

/** Reduces each window of each series. */
export function* readWindows(bucket: Bucket, read: Read, output: WindowsOutput): Generator<Table> {
  const { bounds } = read
  const { reducer, label } = output
  const misfit = ['count', 'first', 'last'].includes(reducer) ? undefined : firstNonNumeric(bucket, read)
  const spansOf = spanFinder(bounds, output)
  for (const series of matchingSeries(bucket, read)) {
    if (misfit && compareSeries(misfit, series) <= 0) break

    const { times, values } = series
    const stored = COLUMN_TYPES[series.type]
    const type = isSelector(reducer) ? stored : aggregateType(reducer, stored)
    const labels = labelColumns(series)
    const valueOf = ({ start, stop }: Span): Cell =>
      isSelector(reducer)
        ? (values[select(reducer, values, start, stop)] ?? null)
        : aggregate(reducer, stored, values, start, stop)

    const spans = spansOf(series)
    if (label) {
      const time = dataColumn(
        '_time',
        'time',
        spans.map((span) => span.bounds[label]),
      )
      const value = dataColumn('_value', type, spans.map(valueOf))
      yield { columns: [...boundColumns(bounds), time, value, ...labels], length: spans.length }
      continue
    }
    for (const span of spans) {
      const row =
        isSelector(reducer) && !output.filled ? select(reducer, values, span.start, span.stop) : undefined
      const time = row === undefined ? [] : [dataColumn('_time', 'time', times[row] ?? null)]
      const value = dataColumn('_value', type, valueOf(span))
      yield { columns: [...boundColumns(span.bounds), ...time, value, ...labels], length: row === -1 ? 0 : 1 }
    }
  }
  if (misfit) checkReducible(reducer, misfit)
}
