// Formats Arrow types that JSON lacks the way InfluxDB 3's JSON does, so that both transports return the same
// values.
import { floorDiv } from '../time/instant.js'

const SECOND = 1_000_000_000n
const DAY = 86_400n * SECOND

const two = (value: number): string => String(value).padStart(2, '0')

/** Such as `12:00:00.500`. The fraction has 0, 3, 6 or 9 digits. */
export function timeOfDayText(nanoseconds: bigint): string {
  const seconds = Number(nanoseconds / SECOND)
  const fraction = `.${String(nanoseconds % SECOND).padStart(9, '0')}`.replace(/\.0+$|(000)+$/, '')
  return `${two(Math.floor(seconds / 3600))}:${two(Math.floor(seconds / 60) % 60)}:${two(seconds % 60)}${fraction}`
}

/** Such as `2024-03-10`. A year outside 0 to 9999 has a sign. */
export function dateText(days: number): string {
  return new Date(days * 86_400_000)
    .toISOString()
    .slice(0, -14)
    .replace(/^([+-])0{1,2}/, '$1')
}

/** Such as `2024-03-10T12:00:00`, without a zone. */
export function dateTimeText(nanoseconds: bigint): string {
  const days = floorDiv(nanoseconds, DAY)
  return `${dateText(Number(days))}T${timeOfDayText(nanoseconds - days * DAY)}`
}

const formats = new Map<string, Intl.DateTimeFormat>()

/** The seconds that a zone, given by name or as an offset, is ahead of UTC. */
function offsetOf(zone: string, nanoseconds: bigint): number {
  let offset = zone
  if (zone !== 'UTC' && !/^[+-]/.test(zone)) {
    if (!formats.has(zone))
      formats.set(zone, new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' }))
    offset = formats.get(zone)!.format(Number(floorDiv(nanoseconds, 1_000_000n)))
  }
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /([+-])(\d\d):?(\d\d)?:?(\d\d)?$/.exec(offset) ?? []
  return (sign === '-' ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds))
}

/** Such as `2024-03-10T13:00:00+01:00`. */
export function zonedText(nanoseconds: bigint, zone: string): string {
  const offset = offsetOf(zone, nanoseconds)
  const minutes = Math.round(Math.abs(offset) / 60)
  const suffix = `${offset < 0 ? '-' : '+'}${two(Math.floor(minutes / 60))}:${two(minutes % 60)}`
  return dateTimeText(nanoseconds + BigInt(offset) * SECOND) + (offset === 0 ? 'Z' : suffix)
}

/** Such as `-1.50`, from -150 and a scale of 2. */
export function decimalText(unscaled: bigint, scale: number): string {
  if (scale <= 0) return String(unscaled * 10n ** BigInt(-scale))
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0')
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`
}

/** Such as `PT1.5S`. */
export function durationText(nanoseconds: bigint): string {
  if (nanoseconds === 0n) return 'P0D'
  const seconds = decimalText(nanoseconds < 0n ? -nanoseconds : nanoseconds, 9).replace(/\.?0+$/, '')
  return `${nanoseconds < 0n ? '-' : ''}PT${seconds}S`
}

/** Such as `1 mons 2 days 3 hours 4 mins 5.000 secs`. `ticks` are seconds with this many decimal places. */
export function intervalText(months: number, days: number, ticks: bigint, places: number): string {
  const minute = 60n * 10n ** BigInt(places)
  const counts = { mons: months, days, hours: ticks / minute / 60n, mins: (ticks / minute) % 60n }
  const parts = Object.entries(counts).flatMap(([unit, count]) => (count ? [`${count} ${unit}`] : []))
  if (ticks % minute !== 0n) parts.push(`${decimalText(ticks % minute, places)} secs`)
  return parts.join(' ')
}

/** The shortest decimal that rounds to this 32-bit float, such as 0.1 for 0.10000000149. */
export function shortestFloat32(value: number): number {
  for (let digits = 1; digits <= 9 && value !== 0; digits++) {
    const short = Number(value.toPrecision(digits))
    if (Math.fround(short) === value) return short
  }
  return value
}
