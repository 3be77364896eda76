import { setOwn } from '../util/checks.js'

/** A column of values: a typed array where every value fits one, and otherwise a plain array with its nulls. */
export type Column<Value> = unknown extends Value
  ? Float64Array | BigInt64Array | BigUint64Array | unknown[]
  : [Value] extends [number]
    ? Float64Array
    : [Value] extends [bigint]
      ? BigInt64Array | BigUint64Array
      : [NonNullable<Value>] extends [number]
        ? Float64Array | (NonNullable<Value> | null)[]
        : | (Exclude<Value, undefined> | null)[]
          | ([NonNullable<Value>] extends [bigint] ? BigInt64Array | BigUint64Array : never)

/** A result as columns, all of the same length. A result without rows has no columns. */
export type Columns<Row> = { [Name in keyof Row]: Column<Row[Name]> }

function pack(values: unknown[]): Column<unknown> {
  if (values.every((value) => typeof value === 'number')) return Float64Array.from(values)
  // An integer column holds numbers and, past 2^53, bigints.
  if (!values.every((value) => typeof value === 'bigint' || Number.isSafeInteger(value))) return values
  const integers = values.map((value) => BigInt(value as number | bigint))
  if (integers.every((integer) => integer < 2n ** 63n)) return BigInt64Array.from(integers)
  return integers.every((integer) => integer >= 0n) ? BigUint64Array.from(integers) : values
}

/** Turns rows into columns. */
export async function toColumns<Row>(batches: AsyncIterable<readonly Row[]>): Promise<Columns<Row>> {
  const columns = new Map<string, unknown[]>()
  let count = 0
  for await (const rows of batches) {
    for (const row of rows as readonly Record<string, unknown>[]) {
      for (const name of Object.keys(row)) {
        let values = columns.get(name)
        if (!values) columns.set(name, (values = []))
        while (values.length < count) values.push(null)
        values.push(row[name] ?? null)
      }
      count++
    }
  }
  return packColumns(columns, count)
}

/** Pads each column to `count` with nulls, and converts it to a typed array if its values fit one. */
export function packColumns<Row>(columns: ReadonlyMap<string, unknown[]>, count: number): Columns<Row> {
  const packed: Record<string, unknown> = {}
  for (const [name, values] of columns) {
    while (values.length < count) values.push(null)
    setOwn(packed, name, pack(values))
  }
  return packed as Columns<Row>
}
