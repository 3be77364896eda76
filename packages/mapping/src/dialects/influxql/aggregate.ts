import { duration, influxql, UnsupportedError, type InfluxQlFragment } from '@influx-orm/core'
import { getOrCreate, MAX_TIME, type Decoding } from '@influx-orm/core/internal'
import type { Aggregation, Figure } from '../../aggregation/check.js'
import { figureDecoding, figureReader, type Cell } from '../../aggregation/figures.js'
import { accumulatorFor } from '../../aggregation/from-values.js'
import { fieldDecoding, fieldReader } from '../../hydration/stored-values.js'
import type { CellReader } from '../dialect.js'
import { whereClause } from './where.js'

/** One statement, and the reader of its answer. */
export interface AggregateStatement extends CellReader {
  readonly statement: InfluxQlFragment
}

/**
 * A percentile below the median has no rank in a window of one value, and a server stops reading at such a
 * window. A rate needs a subquery, which reads from before the range, or nothing at all if that has no start.
 */
function needsValues(figure: Figure): figure is Figure & { kind: 'rate' | 'percentile' } {
  return figure.kind === 'rate' || (figure.kind === 'percentile' && figure.percent < 50)
}

function expression(figure: Figure): InfluxQlFragment {
  const { name, type } = figure.column
  // On InfluxDB 3 the median of integers is an integer.
  const cast = figure.kind === 'median' && (type === 'integer' || type === 'bigint') ? 'float' : 'field'
  const percent = figure.kind === 'percentile' ? `, ${figure.percent}` : ''
  return influxql`${influxql.raw(figure.kind)}(${influxql.id(name)}${influxql.raw(`::${cast}${percent}`)})`
}

function groupClause(dimensions: readonly InfluxQlFragment[]): InfluxQlFragment {
  return dimensions.length === 0 ? influxql`` : influxql` GROUP BY ${influxql.join(dimensions)}`
}

function onServer(
  from: InfluxQlFragment,
  query: Aggregation,
  figures: readonly Figure[],
): AggregateStatement {
  const { windows } = query
  const columns = figures.map(
    (figure, position) => influxql`${expression(figure)} AS ${influxql.id(`a${position}`)}`,
  )
  const dimensions = query.groupBy.map((tag) => influxql.id(tag.name))
  if (windows) {
    dimensions.unshift(
      influxql`time(${duration(`${windows.every.nanoseconds}ns`)}, ${duration(`${windows.offset}ns`)})`,
    )
  }
  // Without an end, windows would stop at the server's present.
  const where = whereClause({ ...query, stop: query.stop ?? (windows && MAX_TIME) })
  // No server binds a zone. Its name is a checked one, and holds no quotation mark.
  const tail = influxql.raw(
    (windows ? ' fill(none)' : '') + (windows?.zone ? ` tz('${windows.zone.name}')` : ''),
  )

  const outputs = figures.map((figure) => ({
    index: query.figures.indexOf(figure),
    read: figureReader(figure, undefined),
  }))
  const decodings: Decoding[] = ['nanoseconds', ...figures.map(figureDecoding)]
  return {
    statement: influxql`SELECT ${influxql.join(columns)} FROM ${from}${where}${groupClause(dimensions)}${tail}`,
    cells(table) {
      const tags = new Map(Object.entries(table.tags ?? {}))
      const build = ([time, ...values]: readonly unknown[]): Cell[] =>
        outputs.map(({ index, read }, position) => ({
          figure: index,
          tags,
          time: time as bigint,
          value: read(values[position] ?? null),
        }))
      return { decodings, build }
    },
  }
}

function inClient(
  from: InfluxQlFragment,
  query: Aggregation,
  figure: Figure & { kind: 'rate' | 'percentile' },
): AggregateStatement {
  const { column } = figure
  const dimensions =
    figure.kind === 'rate' ? [influxql`*`] : query.groupBy.map((tag) => influxql.id(tag.name))
  const accumulator = accumulatorFor(figure, query.figures.indexOf(figure), query.windows)
  const read = fieldReader(column, undefined)
  // A long series comes in several chunks, which must share its tags.
  const seen = new Map<string, Cell['tags']>()
  return {
    statement: influxql`SELECT ${influxql.id(column.name)}::field FROM ${from}${whereClause(query)}${groupClause(dimensions)}`,
    cells(table) {
      const entries = Object.entries(table.tags ?? {})
      const tags = getOrCreate(seen, JSON.stringify(entries), () => new Map(entries))
      return {
        decodings: ['nanoseconds', fieldDecoding(column)],
        build([time, value]) {
          if (value !== null) accumulator.add(tags, time as bigint, read(value) as number | bigint)
          return undefined
        },
      }
    },
    rest: () => accumulator.cells(),
  }
}

/** One statement for all that the server computes rightly, and one for each figure that needs the values. */
export function aggregateStatements(measurement: string, query: Aggregation): AggregateStatement[] {
  if (query.windows?.every.months) {
    throw new UnsupportedError(
      'Windows of calendar months or years need Flux, and so InfluxDB 2. Use days or weeks here.',
    )
  }
  const from = influxql.id(measurement)
  const plain = query.figures.filter((figure) => !needsValues(figure))
  const others = query.figures.filter(needsValues).map((figure) => inClient(from, query, figure))
  return plain.length === 0 ? others : [onServer(from, query, plain), ...others]
}
