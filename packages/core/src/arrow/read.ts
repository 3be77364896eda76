import { Field, makeData, RecordBatch, Schema, Struct, Table } from 'apache-arrow'
import { describe } from '../util/checks.js'
import { getOrCreate } from '../util/collections.js'
import { ValidationError } from '../errors.js'
import type { ColumnType, Decoding, Planner } from '../result/plan.js'
import { plannerOf, statementOf, type QueryResult } from '../result/query-result.js'
import type { Row } from '../result/raw-rows.js'
import { COLUMN_CHUNKS, type ColumnChunk, type SqlResult } from '../sql/result.js'
import { toData, type ColumnValues } from './columns.js'

/** A row with exact times, and the types that its table declares. */
interface TypedRow {
  readonly row: Row
  readonly types: ReadonlyMap<string, ColumnType | undefined>
}

function withExactTimes(decoding: Decoding): Decoding {
  return decoding === 'date' ? 'nanoseconds' : decoding
}

/** Reads an SQL result column by column. Other results return `undefined`. */
function columnChunksOf(result: unknown): AsyncIterable<ColumnChunk> | undefined {
  return COLUMN_CHUNKS in Object(result)
    ? (result as SqlResult<unknown>)[COLUMN_CHUNKS](withExactTimes)
    : undefined
}

function typedRows(result: QueryResult<unknown>): AsyncIterable<TypedRow[]> {
  const statement = statementOf(result)
  if (!statement)
    throw new ValidationError(`Expected the result of client.flux, influxql or sql, got ${describe(result)}.`)
  const planner: Planner<TypedRow> = (table) => {
    const plan = plannerOf(result)(table)
    const decodings = plan.decodings.map(withExactTimes)
    const types = new Map(
      table.columns.map(({ name, type }, index) => [
        name,
        decodings[index] === 'nanoseconds' ? 'dateTime' : type,
      ]),
    )
    return {
      decodings,
      build(cells) {
        const row = plan.build(cells) as Row | undefined
        return row && { row, types }
      },
    }
  }
  return statement.read(() => planner, undefined)
}

/** Collects rows into columns. */
class BatchBuilder {
  length = 0
  readonly #columns = new Map<string, ColumnValues>()

  add(rows: readonly TypedRow[]): this {
    for (const { row, types } of rows) {
      for (const name of Object.keys(row)) this.#valuesOf(name, types.get(name)).push(row[name])
      this.length++
    }
    return this
  }

  addChunk({ columns, length }: ColumnChunk): this {
    for (const { name, decoding, values } of columns) {
      const all = this.#valuesOf(name, decoding === 'nanoseconds' ? 'dateTime' : undefined)
      for (const value of values) all.push(value)
    }
    this.length += length
    return this
  }

  toBatch(): RecordBatch {
    const children = Array.from(this.#columns.values(), (column) => toData(this.#pad(column)))
    const fields = Array.from(
      this.#columns.keys(),
      (name, index) => new Field(name, children[index]!.type, true),
    )
    return new RecordBatch(
      new Schema(fields),
      makeData({ type: new Struct(fields), length: this.length, children }),
    )
  }

  #valuesOf(name: string, type: ColumnType | undefined): unknown[] {
    const column = getOrCreate(this.#columns, name, () => ({
      name,
      values: [],
      declared: new Set<ColumnType>(),
    }))
    if (type) column.declared.add(type)
    return this.#pad(column).values
  }

  #pad(column: ColumnValues): ColumnValues {
    while (column.values.length < this.length) column.values.push(null)
    return column
  }
}

/**
 * Streams a result as Arrow record batches. Each batch has the schema of its own rows, so schemas can differ.
 *
 * @example
 * ```ts
 * for await (const batch of toArrowBatches(client.sql('SELECT * FROM climate'))) {
 *   console.log(batch.numRows)
 * }
 * ```
 */
export async function* toArrowBatches(result: QueryResult<unknown>): AsyncGenerator<RecordBatch, void> {
  const chunks = columnChunksOf(result)
  if (chunks) {
    for await (const chunk of chunks) yield new BatchBuilder().addChunk(chunk).toBatch()
    return
  }
  for await (const rows of typedRows(result)) {
    // Tables with other columns get a batch of their own, since one name can have another type there.
    let start = 0
    for (let end = 1; end <= rows.length; end++) {
      if (end < rows.length && sameTypes(rows[end]!.types, rows[start]!.types)) continue
      yield new BatchBuilder().add(rows.slice(start, end)).toBatch()
      start = end
    }
  }
}

function sameTypes(a: TypedRow['types'], b: TypedRow['types']): boolean {
  return a === b || (a.size === b.size && [...a].every(([name, type]) => b.has(name) && b.get(name) === type))
}

/**
 * Reads a whole result into one Arrow table. Where a row lacks a column, the value is null.
 *
 * @example
 * ```ts
 * const table = await toArrowTable(client.influxql('SELECT temp FROM climate'))
 * console.log(table.getChild('temp')?.toArray())
 * ```
 */
export async function toArrowTable(result: QueryResult<unknown>): Promise<Table> {
  const builder = new BatchBuilder()
  const chunks = columnChunksOf(result)
  if (chunks) for await (const chunk of chunks) builder.addChunk(chunk)
  else for await (const rows of typedRows(result)) builder.add(rows)
  return builder.length === 0 ? new Table() : new Table(builder.toBatch())
}
