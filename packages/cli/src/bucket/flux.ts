import { flux, type FluxFragment, type Row } from '@influx-orm/core'
import { internalsOf } from '@influx-orm/core/internal/client'
import {
  preventAggregatePushdown,
  fluxRange,
  fluxStatement,
  STORED_TYPES,
  type Planner,
} from '@influx-orm/core/internal/query'
import type { Span } from '@influx-orm/core/internal/time'
import { setOwn } from '@influx-orm/core/internal/util'
import type { ExactPoint } from '../points/encode.js'
import { decodingOf, earliest, StoredMeasurement, valueOf } from './measurement.js'

const STRINGS = flux.import('strings')

/** Flux's CSV drops carriage returns and cannot tell "" from null, so strings are prefixed and escaped. */
const ESCAPED = flux`"'" + ${STRINGS}.replaceAll(v: ${STRINGS}.replaceAll(v: string(v: r._value), t: "%", u: "%25"), t: ${'\r'}, u: "%0D")`

function unescape(text: string): string {
  return text.slice(1).replaceAll('%0D', '\r').replaceAll('%25', '%')
}

/** Reads with Flux. Used when a DBRP mapping could send InfluxQL to another bucket. */
export class FluxMeasurement extends StoredMeasurement {
  protected readPoints(span: Span): AsyncIterable<ExactPoint[]> {
    const planner: Planner<ExactPoint> = ({ columns }) => {
      // The first two columns are Flux's own result and table.
      const all = columns
        .map((column, index) => ({ ...column, index, stored: STORED_TYPES[column.type!] }))
        .slice(2)
      const timeAt = all.find(({ name }) => name === '_time')!.index
      const tagColumns = all.filter(
        ({ name, isGroupKey }) => isGroupKey && !/^_(?:start|stop|measurement)$/.test(name),
      )
      const fieldColumns = all.filter(({ index, isGroupKey }) => !isGroupKey && index !== timeAt)
      return {
        decodings: [
          'skip',
          'skip',
          ...all.map(({ index, stored }) => (index === timeAt ? 'nanoseconds' : decodingOf(stored))),
        ],
        build: (cells) => {
          const point: ExactPoint = {
            measurement: this.name,
            tags: {},
            fields: {},
            time: cells[timeAt] as bigint,
          }
          for (const { name, index } of tagColumns) if (cells[index]) setOwn(point.tags, name, cells[index])
          for (const { name, index, stored } of fieldColumns) {
            const cell = cells[index]
            if (cell === null || cell === '') continue
            setOwn(point.fields, name, typeof cell === 'string' ? unescape(cell) : valueOf(cell, stored))
          }
          return point
        },
      }
    }
    const query = flux`${this.#escaped(span)} |> pivot(rowKey: ["_time"], columnKey: ["_field"], valueColumn: "_value")`
    const { connection } = internalsOf(this.client, 'A read')
    return fluxStatement(connection, query, { signal: this.call.signal })().read(() => planner, undefined)
  }

  protected async readFirstTime(span: Span): Promise<bigint | undefined> {
    const firsts = flux`${this.#from(span)} |> first() |> keep(columns: ["_time"]) |> min(column: "_time")`
    return earliest((await this.#query(firsts)).map((row) => row._time as bigint))
  }

  protected async readCount(span: Span): Promise<number> {
    const [total] = await this.#query(
      flux`${this.#from(span)}${preventAggregatePushdown(span)} |> count() |> keep(columns: ["_value"]) |> sum()`,
    )
    return Number(total?._value ?? 0)
  }

  protected async readExtremes(field: string, span: Span): Promise<bigint[]> {
    const values = flux`${this.#from(span)} |> filter(fn: (r) => r._field == ${field})`
    const rows = [
      ...(await this.#query(flux`${values} |> min()`)),
      ...(await this.#query(flux`${values} |> max()`)),
    ]
    return rows.map((row) => row._value).filter((value) => typeof value === 'bigint')
  }

  #escaped(span: Span): FluxFragment {
    const from = this.#from(span)
    const texts = [...this.types].flatMap(([name, types]) => (types.includes('string') ? [name] : []))
    if (texts.length === 0) return from
    const isText = flux`contains(value: r._field, set: ${texts})`
    // drop() also keeps the type checker from inferring that every value is a string.
    const drop = flux`drop(columns: ["_start", "_stop"])`
    return flux`union(tables: [
      ${from} |> filter(fn: (r) => not ${isText}) |> ${drop},
      ${from} |> filter(fn: (r) => ${isText}) |> map(fn: (r) => ({r with _value: ${ESCAPED}})) |> ${drop},
    ])`
  }

  #from(span: Span): FluxFragment {
    return flux`${fluxRange(this.call.bucket, span)} |> filter(fn: (r) => r._measurement == ${this.name})`
  }

  #query(query: FluxFragment): Promise<Row[]> {
    return this.client
      .flux(query, { signal: this.call.signal, integers: 'bigint', times: 'bigint' })
      .toArray()
  }
}
