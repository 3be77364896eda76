import { SchemaError } from '@influx-orm/core'
import { VALUE_KINDS } from '@influx-orm/core/internal/line-protocol'
import { toDate } from '@influx-orm/core/internal/time'
import { withConverter, type ReadValue } from '../../hydration/stored-values.js'
import type { FieldColumn, TimeColumn } from '../../model/description.js'

/** The type of an aggregate's result. */
export interface ResultType {
  /** The result where there are no values. */
  readonly empty: 0 | null
  /** What a number in `fill` becomes, if it can stand in for this result. */
  readonly filledAs: 'number' | 'bigint' | undefined
  /** Turns what a reducer finished with into the value in the row. */
  readonly read: ReadValue
  readonly isTime?: true
}

export const COUNT: ResultType = { empty: 0, filledAs: undefined, read: Number }
export const NUMBER: ResultType = { empty: null, filledAs: 'number', read: Number }

/** One of a field's values. */
export function valueOf(column: FieldColumn): ResultType {
  const kind = column.convert ? undefined : VALUE_KINDS[column.type ?? 'float']
  const filledAs = kind === 'number' || kind === 'bigint' ? kind : undefined
  return { empty: null, filledAs, read: withConverter(column, (value) => value) }
}

/** A sum or difference of a field's values, in the field's type. A bigint may pass 64 bits. */
export function totalOf(column: FieldColumn): ResultType {
  const { type, path } = column
  if (type === 'bigint' || type === 'unsigned')
    return { empty: null, filledAs: 'bigint', read: (total) => BigInt(total as number | bigint) }
  if (type !== 'integer') return NUMBER
  const read: ReadValue = (total) => {
    if (Number.isSafeInteger(Number(total))) return Number(total)
    throw new SchemaError(
      `${path} is declared as integer, but adds up to ${String(total)}, which a number would round. Declare it as bigint.`,
    )
  }
  return { ...NUMBER, read }
}

/** A time, in the model's type. */
export function timeOf({ type }: TimeColumn): ResultType {
  return {
    empty: null,
    filledAs: undefined,
    isTime: true,
    read: (time) => (type === 'date' ? toDate(time as bigint) : time),
  }
}
