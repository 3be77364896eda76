import { SchemaError, type ColumnType } from '@influx-orm/core'
import type { Decoding } from '@influx-orm/core/internal'
import { fieldDecoding, fieldReader, type ReadValue } from '../hydration/stored-values.js'
import type { Figure } from './check.js'

/** One figure of one group and window, as a dialect read it. */
export interface Cell {
  /** The figure's position in the query. */
  readonly figure: number
  readonly tags: ReadonlyMap<string, string>
  /** Any time within the window. */
  readonly time: bigint
  readonly value: unknown
}

/** Whether a figure is of its field's own type, as a maximum is and a mean is not. */
export function keepsType({ kind }: Figure): boolean {
  return kind !== 'count' && kind !== 'mean' && kind !== 'median' && kind !== 'stddev' && kind !== 'rate'
}

/** How the parser is to decode a figure. */
export function figureDecoding(figure: Figure): Decoding {
  return keepsType(figure) ? fieldDecoding(figure.column) : 'float'
}

/** The reader of a figure. It gives `null` for what a server could not compute. */
export function figureReader(figure: Figure, columnType: ColumnType | undefined): ReadValue {
  if (keepsType(figure)) {
    const read = fieldReader(figure.column, columnType)
    return (cell) => (cell === null ? null : read(cell))
  }
  return (cell) => {
    if (cell === null || Number.isNaN(cell)) return null
    if (typeof cell === 'number' || typeof cell === 'bigint') return Number(cell)
    throw new SchemaError(
      `The ${figure.kind} of ${figure.column.path} is not a number. See repository.checkSchema().`,
    )
  }
}
