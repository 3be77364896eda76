import { duration, influxql, UnsupportedError, type InfluxQlFragment } from '@influx-orm/core'
import { MAX_TIME, type Decoding, type Planner } from '@influx-orm/core/internal'
import type { Aggregation, Figure } from '../../aggregation/check.js'
import { figureDecoding, figureReader, type Cell } from '../../aggregation/figures.js'
import { whereClause } from './where.js'

/** One column of an answer, and the figure that it gives. */
interface Output {
  readonly index: number
  readonly figure: Figure
  readonly expression: InfluxQlFragment
}

/** One statement, and the reader of its answer. */
export interface AggregateStatement {
  readonly statement: InfluxQlFragment
  readonly cells: Planner<Cell[]>
}

const span = (nanoseconds: bigint): InfluxQlFragment => influxql`${duration(`${nanoseconds}ns`)}`

/** Of several expressions, the last that has a value counts. */
function expressions(figure: Figure): InfluxQlFragment[] {
  const name = influxql.id(figure.column.name)
  if (figure.kind === 'percentile') {
    // Below the first rank InfluxQL has no answer, and the least value is the nearest.
    const percent = influxql.raw(figure.percent.toFixed(10).replace(/\.?0+$/, ''))
    return [influxql`min(${name}::field)`, influxql`percentile(${name}::field, ${percent})`]
  }
  // On InfluxDB 3 the median of integers is an integer.
  const isInteger = figure.column.type === 'integer' || figure.column.type === 'bigint'
  if (figure.kind === 'median' && isInteger) return [influxql`median(${name}::float)`]
  return [influxql`${influxql.raw(figure.kind)}(${name}::field)`]
}

function cellsOf(outputs: readonly Output[]): Planner<Cell[]> {
  const readers = outputs.map(({ figure }) => figureReader(figure, undefined))
  const decodings: Decoding[] = ['nanoseconds', ...outputs.map(({ figure }) => figureDecoding(figure))]
  return (table) => {
    const tags = new Map(Object.entries(table.tags ?? {}))
    return {
      decodings,
      build: ([time, ...values]) =>
        outputs.map(({ index }, position) => ({
          figure: index,
          tags,
          time: time as bigint,
          value: readers[position]!(values[position] ?? null),
        })),
    }
  }
}

function select(
  outputs: readonly Output[],
  from: InfluxQlFragment,
  query: Aggregation,
  groups: InfluxQlFragment[],
): AggregateStatement {
  const { windows } = query
  const columns = outputs.map(
    ({ expression }, position) => influxql`${expression} AS ${influxql.id(`a${position}`)}`,
  )
  const dimensions = windows
    ? [influxql`time(${span(windows.every.nanoseconds)}, ${span(windows.offset)})`, ...groups]
    : groups
  const clauses = [
    // Without an end, windows would stop at the server's present.
    influxql`SELECT ${influxql.join(columns)} FROM ${from}${whereClause({ ...query, stop: query.stop ?? (windows && MAX_TIME) })}`,
    ...(dimensions.length > 0 ? [influxql`GROUP BY ${influxql.join(dimensions)}`] : []),
    ...(windows ? [influxql`fill(none)`] : []),
    // A zone's name is checked, and holds no quotation mark. Servers do not bind it.
    ...(windows?.zone ? [influxql.raw(`tz('${windows.zone.name}')`)] : []),
  ]
  return { statement: influxql.join(clauses, ' '), cells: cellsOf(outputs) }
}

/** One statement for all plain figures, and one for each rate, which needs a subquery. */
export function aggregateStatements(measurement: string, query: Aggregation): AggregateStatement[] {
  if (query.windows?.every.months) {
    throw new UnsupportedError(
      'Windows of calendar months or years need Flux, and so InfluxDB 2. Use days or weeks here.',
    )
  }
  const from = influxql.id(measurement)
  const plain: Output[] = []
  const rates = query.figures.flatMap((figure, index) => {
    if (figure.kind !== 'rate') {
      plain.push(...expressions(figure).map((expression) => ({ index, figure, expression })))
      return []
    }
    const step = influxql`non_negative_derivative(${influxql.id(figure.column.name)}::field, ${span(figure.per)})`
    const steps = influxql`(SELECT ${step} AS "influx-orm rate" FROM ${from}${whereClause(query)} GROUP BY *)`
    const output = { index, figure, expression: influxql`mean("influx-orm rate")` }
    return [select([output], steps, { ...query, where: undefined }, [influxql`*`])]
  })
  const groups = query.groupBy.map((tag) => influxql.id(tag.name))
  return plain.length === 0 ? rates : [select(plain, from, query, groups), ...rates]
}
