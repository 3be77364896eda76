import { SECOND } from '../../go/time.js'
import { ParseError } from '../errors.js'

/** Largest first. */
export const DURATION_UNITS: ReadonlyMap<string, bigint> = new Map([
  ['w', 604_800n * SECOND],
  ['d', 86_400n * SECOND],
  ['h', 3_600n * SECOND],
  ['m', 60n * SECOND],
  ['s', SECOND],
  ['ms', 1_000_000n],
  ['u', 1_000n],
  ['ns', 1n],
])

export function parseDurationLiteral(text: string): bigint {
  if (!/^-?(?:\d{1,19}(?:ns|ms|[uµsmhdw]))+$/.test(text)) throw new ParseError('invalid duration')
  const parts = [...text.matchAll(/(\d+)(\D+)/g)]
  let total = 0n
  for (const [, amount, unit] of parts)
    total += BigInt(amount!) * DURATION_UNITS.get(unit!.replace('µ', 'u'))!
  total = BigInt.asIntN(64, total)
  if (text.startsWith('-')) return -total
  if (total < 0n)
    throw new ParseError(`overflowed duration ${parts.at(-1)![0]}: choose a smaller duration or INF`)
  return total
}

export function formatDurationLiteral(nanoseconds: bigint): string {
  if (nanoseconds === 0n) return '0s'
  const [unit, size] = [...DURATION_UNITS].find(([, length]) => nanoseconds % length === 0n)!
  return `${String(nanoseconds / size)}${unit}`
}
