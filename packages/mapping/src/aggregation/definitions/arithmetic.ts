import type { FieldColumn } from '../../model/description.js'
import type { Numeric } from './definition.js'

export interface Arithmetic {
  plus(a: Numeric, b: Numeric): Numeric
  minus(a: Numeric, b: Numeric): Numeric
}

const FLOATS: Arithmetic = {
  plus: (a, b) => (a as number) + (b as number),
  minus: (a, b) => (a as number) - (b as number),
}

/** Numbers are much faster than bigints, so they are used for as long as they are exact. */
function exactSum(a: Numeric, b: Numeric): Numeric {
  return typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)
    ? a + b
    : BigInt(a) + BigInt(b)
}

const INTEGERS: Arithmetic = { plus: exactSum, minus: (a, b) => exactSum(a, -b) }

export function isInteger({ type }: FieldColumn): boolean {
  return type === 'integer' || type === 'bigint' || type === 'unsigned'
}

/** Addition and subtraction that neither round nor overflow a field's integers. */
export function arithmeticOf(column: FieldColumn): Arithmetic {
  return isInteger(column) ? INTEGERS : FLOATS
}
