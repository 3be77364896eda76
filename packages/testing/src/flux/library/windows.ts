import { invalid, unsupported } from '../errors.js'
import type { Site } from '../language/runtime.js'
import { Duration, Fields } from '../language/values.js'
import { checkLimit } from '../limits.js'
import { pipe, Pipeline, type Step } from '../plan/step.js'
import { Location } from '../tables/location.js'
import { mergeByKey, wholeTables } from '../tables/merge.js'
import { blankRow, findColumn, keyColumn, type Table, takeRows, withColumn } from '../tables/table.js'
import { type Bounds, FOREVER, intersect, Windows, type WindowOptions } from '../tables/windows.js'
import { PIPE } from '../types/type.js'
import { basicAggregate } from './aggregates.js'
import { requireColumn, timesOf } from './checks.js'
import { duplicate } from './columns.js'
import { type Call, constant, type Definitions, LOCATION, newRows } from './define.js'

const ALL_TIME = { start: -(2n ** 63n), stop: 2n ** 63n - 1n }

const USUAL = {
  offset: Duration.ZERO,
  location: Location.UTC,
  timeColumn: '_time',
  startColumn: '_start',
  stopColumn: '_stop',
  createEmpty: false,
}

/** Throws the server's errors for invalid window parameters. */
export function windowsOf(
  { every, period, offset, location }: WindowOptions,
  bounds: Bounds | undefined,
): Windows {
  if (!bounds) throw invalid('nil bounds passed to window; use range to set the window range')
  location.zone()
  return new Windows(every, period, offset, location)
}

interface Pane {
  readonly bounds: Bounds
  readonly rows: number[]
}

/** The rows of each window. A window outside the range takes the range's own bounds. */
function panesOf(
  times: readonly (bigint | null)[],
  windows: Windows,
  range: Bounds,
  empty: readonly Bounds[],
): Pane[] {
  const panes = new Map<string, Pane>()
  function paneFor(window: Bounds): Pane {
    const bounds = intersect(window, range) ?? range
    const id = `${bounds.start} ${bounds.stop}`
    if (!panes.has(id)) checkLimit('tables', panes.set(id, { bounds, rows: [] }).size)
    return panes.get(id)!
  }
  empty.forEach(paneFor)
  let recent: { window: Bounds; pane: Pane } | undefined
  let placed = 0
  for (const [row, time] of times.entries()) {
    for (const window of windows.holding(time ?? 0n)) {
      if (recent?.window !== window) recent = { window, pane: paneFor(window) }
      recent.pane.rows.push(row)
      checkLimit('tableCells', (placed += 4))
    }
  }
  return [...panes.values()]
}

function splitIntoWindows(tables: Iterable<Table>, range: Bounds, options: WindowOptions): Table[] {
  const { timeColumn, startColumn, stopColumn, createEmpty } = options
  const windows = options.every.equals(FOREVER) ? undefined : windowsOf(options, range)
  const empty = createEmpty && range.start < range.stop ? (windows?.across(range) ?? []) : []
  const pieces: Table[] = []
  let cells = 0
  function add(piece: Table, { start, stop }: Bounds): void {
    checkLimit('tableCells', (cells += piece.length * 2))
    const started = withColumn(
      { columns: piece.columns, length: piece.length },
      keyColumn(startColumn, 'time', start),
    )
    checkLimit('tables', pieces.push(withColumn(started, keyColumn(stopColumn, 'time', stop))))
  }

  for (const table of wholeTables(tables)) {
    const time = requireColumn(table, timeColumn, `missing time column "${timeColumn}"`)
    if (range.start >= range.stop) continue
    if ([startColumn, stopColumn].some((name) => (findColumn(table, name)?.type ?? 'time') !== 'time')) {
      throw unsupported('window() with bounds in a column that does not hold times')
    }
    const times = timesOf(table, time)
    if (windows) {
      for (const { bounds, rows } of panesOf(times, windows, range, empty)) add(takeRows(table, rows), bounds)
    } else {
      if (createEmpty) add(takeRows(table, []), ALL_TIME)
      if (table.length > 0) add(table, range)
    }
  }
  return mergeByKey(pieces).map((table) => (table.breaks ? { ...table, breaks: undefined } : table))
}

function window(site: Site, input: Step, asked: WindowOptions): Step {
  if (asked.every.sign < 0) throw invalid('parameter "every" must be non-negative')
  if (asked.every.sign === 0 && asked.period.sign === 0) {
    throw invalid('window function requires at least one of "every" or "period" to be set and non-zero')
  }
  if (asked.startColumn === asked.stopColumn) throw unsupported('window() with both bounds in one column')
  const every = asked.every.sign === 0 ? asked.period : asked.every
  const options = { ...asked, every, period: asked.period.sign === 0 ? every : asked.period }
  return {
    ...pipe(site, input, (tables, bounds) => splitIntoWindows(tables, bounds!, options), {
      kind: 'window',
      window: options,
    }),
    check: (bounds) => void windowsOf(options, bounds),
  }
}

/** Makes one of each window's bounds its row's time, and joins the windows again. */
function unwindow(site: Site, input: Step, source: string, timeColumn: string): Step {
  return window(site, duplicate(site, input, source, timeColumn), {
    ...USUAL,
    every: FOREVER,
    period: FOREVER,
    timeColumn,
  })
}

function fillEmpty(site: Site, input: Step): Step {
  function* run(tables: Iterable<Table>): Generator<Table> {
    for (const table of wholeTables(tables)) yield table.length === 0 ? blankRow(table) : table
  }
  return pipe(site, input, run, { kind: 'fillEmpty' })
}

function spacing(call: Call): WindowOptions {
  return {
    ...USUAL,
    every: call.duration('every', Duration.ZERO),
    period: call.duration('period', Duration.ZERO),
    offset: call.duration('offset', Duration.ZERO),
    location: call.location(),
  }
}

function aggregateWindow(call: Call): Step {
  const { site } = call
  const createEmpty = call.bool('createEmpty', true)
  const windowed = new Pipeline(window(site, call.input, { ...spacing(call), createEmpty }))
  const reduced = call
    .function('fn')
    .call(new Fields([PIPE, 'column'], [windowed, call.string('column', '_value')]), site)
  if (!(reduced instanceof Pipeline))
    throw unsupported('a function in aggregateWindow() that gives no stream')
  const filled = createEmpty ? fillEmpty(site, reduced.step) : reduced.step
  return unwindow(site, filled, call.string('timeSrc', '_stop'), call.string('timeDst', '_time'))
}

const SPACING = `?period: duration, ?offset: duration, ?location: ${LOCATION}, ?createEmpty: bool`

export const WINDOWS: Definitions = {
  inf: constant(FOREVER),
  window: newRows(
    `?every: duration, ${SPACING}, ?timeColumn: string, ?startColumn: string, ?stopColumn: string`,
    (call) =>
      window(call.site, call.input, {
        ...spacing(call),
        timeColumn: call.string('timeColumn', '_time'),
        startColumn: call.string('startColumn', '_start'),
        stopColumn: call.string('stopColumn', '_stop'),
        createEmpty: call.bool('createEmpty', false),
      }),
  ),
  aggregateWindow: newRows(
    `every: duration, fn: (<-tables: stream[C], column: string) => stream[D], ${SPACING}, ` +
      '?column: string, ?timeSrc: string, ?timeDst: string',
    aggregateWindow,
  ),
  timedMovingAverage: newRows('every: duration, period: duration, ?column: string', (call) => {
    const { site } = call
    const means = basicAggregate(
      site,
      window(site, call.input, spacing(call)),
      'mean',
      call.string('column', '_value'),
    )
    return unwindow(site, means, '_stop', '_time')
  }),
}
