import { SchemaError, sql, type QueryResult, type Row, type SqlFragment } from '@influx-orm/core'
import type { Span } from '@influx-orm/core/internal/time'
import { excerpt, setOwn } from '@influx-orm/core/internal/util'
import type { ExactPoint } from '../points/encode.js'
import { StoredMeasurement, valueOf } from './measurement.js'

/** Reads InfluxDB 3 with SQL, because its InfluxQL turns the float -0 into 0. */
export class SqlMeasurement extends StoredMeasurement {
  #tags: Set<string> | undefined

  protected async *readPoints(span: Span): AsyncGenerator<ExactPoint[]> {
    const tags = (this.#tags ??= new Set(await this.tagKeys()))
    for await (const rows of this.#query(sql`SELECT * ${this.#from(span)} ORDER BY time`).batches()) {
      yield rows.map((row) => this.#toPoint(row, tags))
    }
  }

  protected async readFirstTime(span: Span): Promise<bigint | undefined> {
    const [first] = await this.#query(sql`SELECT min(time) AS time ${this.#from(span)}`).toArray()
    return (first?.time as bigint | null | undefined) ?? undefined
  }

  protected async readCount(span: Span): Promise<number> {
    const counts = Array.from(
      this.types.keys(),
      (name, index) => sql`count(${sql.id(name)}) AS ${sql.id(`n${index}`)}`,
    )
    const [row = {}] = await this.#query(sql`SELECT ${sql.join(counts)} ${this.#from(span)}`).toArray()
    return Object.values(row).reduce<number>((sum, count) => sum + Number(count), 0)
  }

  protected async readExtremes(field: string, span: Span): Promise<bigint[]> {
    const column = sql.id(field)
    const [row = {}] = await this.#query(
      sql`SELECT min(${column}) AS low, max(${column}) AS high ${this.#from(span)}`,
    ).toArray()
    return Object.values(row).filter((value) => typeof value === 'bigint')
  }

  #toPoint(row: Row, tags: ReadonlySet<string>): ExactPoint {
    const point: ExactPoint = { measurement: this.name, tags: {}, fields: {}, time: row.time as bigint }
    for (const [name, cell] of Object.entries(row)) {
      if (name === 'time' || cell === null) continue
      const type = this.types.get(name)?.[0]
      if (type) setOwn(point.fields, name, valueOf(cell, type))
      else if (!tags.has(name))
        throw new SchemaError(
          `${excerpt(this.name)} gained the column ${excerpt(name)} while it was being read.`,
        )
      else if (cell !== '') setOwn(point.tags, name, cell)
    }
    return point
  }

  #from({ start, stop }: Span): SqlFragment {
    // A string literal cannot express the minimum and maximum timestamps.
    const at = (time: bigint): SqlFragment => sql.raw(`to_timestamp_nanos(${time})`)
    return sql`FROM ${sql.id(this.name)} WHERE time >= ${at(start)} AND time <= ${at(stop - 1n)}`
  }

  #query(query: SqlFragment): QueryResult {
    return this.client.sql(query, { ...this.call, integers: 'bigint', times: 'bigint' })
  }
}
