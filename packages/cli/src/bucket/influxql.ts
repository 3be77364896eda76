import { influxql, instant, type InfluxQlFragment, type Row, type StoredType } from '@influx-orm/core'
import { internalsOf } from '@influx-orm/core/internal/client'
import { influxQlStatement, type Planner } from '@influx-orm/core/internal/query'
import { ALL_TIME, type Span } from '@influx-orm/core/internal/time'
import { setOwn } from '@influx-orm/core/internal/util'
import type { ExactPoint } from '../points/encode.js'
import { decodingOf, StoredMeasurement, valueOf } from './measurement.js'

interface Selected {
  readonly name: string
  readonly type: StoredType
  readonly column: InfluxQlFragment
}

function numbersIn(rows: readonly Row[]): bigint[] {
  const values = rows.flatMap((row) =>
    Object.entries(row).flatMap(([key, value]) => (key === 'time' ? [] : [value])),
  )
  return values.filter((value) => typeof value === 'bigint')
}

/** Reads with InfluxQL. Its responses carry no types, so those come from the list of fields. */
export class InfluxQlMeasurement extends StoredMeasurement {
  protected readPoints(span: Span): AsyncIterable<ExactPoint[]> {
    const selected = this.#selected()
    const query = influxql`${this.#select(span)} GROUP BY *`
    const planner: Planner<ExactPoint> = (table) => {
      const tags = Object.fromEntries(Object.entries(table.tags ?? {}).filter(([, value]) => value !== ''))
      return {
        decodings: ['nanoseconds', ...selected.map(({ type }) => decodingOf(type))],
        build: (cells) => {
          const fields: ExactPoint['fields'] = {}
          selected.forEach(({ name, type }, index) => {
            if (cells[index + 1] !== null) setOwn(fields, name, valueOf(cells[index + 1], type))
          })
          return { measurement: this.name, tags, fields, time: cells[0] as bigint }
        },
      }
    }
    const { connection } = internalsOf(this.client, 'A read')
    return influxQlStatement(connection, query, this.call).read(() => planner, undefined)
  }

  protected async readFirstTime(span: Span): Promise<bigint | undefined> {
    const [first] = await this.#query(influxql`${this.#select(span)} LIMIT 1`)
    return first?.time as bigint | undefined
  }

  protected async readCount(span: Span): Promise<number> {
    const counts = influxql.join(this.#selected().map(({ column }) => influxql`count(${column})`))
    const rows = await this.#query(influxql`SELECT ${counts} ${this.#from(span)}`)
    return Number(numbersIn(rows).reduce((sum, count) => sum + count, 0n))
  }

  protected async readExtremes(field: string, span: Span): Promise<bigint[]> {
    const column = influxql`${influxql.id(field)}::field`
    return numbersIn(await this.#query(influxql`SELECT min(${column}), max(${column}) ${this.#from(span)}`))
  }

  /** A field with several types is selected once per type. The server returns mixed numeric types as floats. */
  #selected(): Selected[] {
    return [...this.types].flatMap(([name, types]) => {
      const id = influxql.id(name)
      if (types.length === 1) return [{ name, type: types[0]!, column: influxql`${id}::field` }]
      const numeric: StoredType[] = types.filter((type) => type !== 'string' && type !== 'boolean')
      const kinds = new Set(
        types.map((type) => (numeric.length > 1 && numeric.includes(type) ? 'float' : type)),
      )
      return Array.from(kinds, (type) => ({ name, type, column: influxql`${id}::${influxql.raw(type)}` }))
    })
  }

  #select(span: Span): InfluxQlFragment {
    return influxql`SELECT ${influxql.join(this.#selected().map(({ column }) => column))} ${this.#from(span)}`
  }

  #from({ start, stop }: Span): InfluxQlFragment {
    // The minimum and maximum timestamps cannot be written as literals.
    const bounds = [
      ...(start > ALL_TIME.start ? [influxql`time >= ${instant(start)}`] : []),
      ...(stop < ALL_TIME.stop ? [influxql`time < ${instant(stop)}`] : []),
    ]
    const from = influxql`FROM ${influxql.id(this.name)}`
    return bounds.length === 0 ? from : influxql`${from} WHERE ${influxql.join(bounds, ' AND ')}`
  }

  #query(query: InfluxQlFragment): Promise<Row[]> {
    return this.client.influxql(query, { ...this.call, integers: 'bigint', times: 'bigint' }).toArray()
  }
}
