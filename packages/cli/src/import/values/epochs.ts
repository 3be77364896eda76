import type { Precision } from '@influx-orm/core'
import { scaled } from '../../points/numbers.js'

/** The units of times that are numbers. */
export const UNITS: Readonly<Record<Precision, { name: string; digits: number; nanoseconds: bigint }>> = {
  s: { name: 'seconds', digits: 9, nanoseconds: 1_000_000_000n },
  ms: { name: 'milliseconds', digits: 6, nanoseconds: 1_000_000n },
  us: { name: 'microseconds', digits: 3, nanoseconds: 1_000n },
  ns: { name: 'nanoseconds', digits: 0, nanoseconds: 1n },
}

const DAY = 86_400_000
/** The day that spreadsheets number 1970-01-01. */
const EXCEL_1970 = 25_569
const PRECISIONS = ['ns', 'us', 'ms', 's'] as const

/** The one unit in which this number is more than three years from 1970 and can be stored. */
export function unitOf(epoch: number): Precision | undefined {
  return PRECISIONS.find((unit) => {
    const nanoseconds = Math.abs(epoch) * 10 ** UNITS[unit].digits
    return nanoseconds >= 1e17 && nanoseconds < 1e19
  })
}

/** Nanoseconds since 1970 of a plain number, without rounding through a float. */
export function fromEpoch(number: string, unit: Precision): bigint {
  const { digits, nanoseconds } = UNITS[unit]
  return /[.e]/i.test(number) ? scaled(number, digits).whole : BigInt(number) * nanoseconds
}

/** Converts a spreadsheet's day number to wall-clock milliseconds, rounded to the precision of its digits. */
export function fromExcel(number: string): number {
  const decimals = /\.(\d+)/.exec(number)?.[1]?.length ?? 0
  const step = decimals >= 9 ? 1 : 1000
  return Math.round(((Number(number) - EXCEL_1970) * DAY) / step) * step
}
