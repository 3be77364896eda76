import { startOfDay } from '@influx-orm/core/internal/time'
import { fullYear, monthNumber, type WallClockTime } from './dates.js'

type Part =
  | 'year'
  | 'month'
  | 'day'
  | 'yearDay'
  | 'hour'
  | 'hour12'
  | 'half'
  | 'minute'
  | 'second'
  | 'fraction'
  | 'offset'
  | 'zone'
  | 'weekday'

const ONE_OR_TWO = String.raw`\d\d|\d(?!\d)`
const TWO = String.raw`\d\d`
const DAY = 86_400_000

/** What each way of writing Go's reference time, Mon Jan 2 15:04:05 MST 2006, stands for. */
const ELEMENTS: Readonly<Record<string, readonly [Part, pattern: string]>> = {
  '2006': ['year', String.raw`\d{4}`],
  '06': ['year', TWO],
  January: ['month', '[a-z]{3,9}'],
  Jan: ['month', '[a-z]{3}'],
  '01': ['month', TWO],
  '1': ['month', ONE_OR_TWO],
  Monday: ['weekday', '[a-z]{3,6}day'],
  Mon: ['weekday', '[a-z]{3}'],
  '02': ['day', TWO],
  '2': ['day', ONE_OR_TWO],
  _2: ['day', ` ?(?:${ONE_OR_TWO})`],
  '002': ['yearDay', String.raw`\d{3}`],
  __2: ['yearDay', String.raw` {0,2}\d{1,3}`],
  '15': ['hour', ONE_OR_TWO],
  '03': ['hour12', TWO],
  '3': ['hour12', ONE_OR_TWO],
  PM: ['half', '[ap]m'],
  pm: ['half', '[ap]m'],
  '04': ['minute', TWO],
  '4': ['minute', ONE_OR_TWO],
  '05': ['second', TWO],
  '5': ['second', ONE_OR_TWO],
  MST: ['zone', '[a-z]{3,5}'],
}

const TOKEN =
  /January|Jan(?![a-z])|Monday|Mon(?![a-z])|MST|PM|pm|2006|002|0[1-6]|15|__2|_2(?!006)|[1-5]|[-Z]07(?::00:00|0000|:00|00)?|[.,](?:0+|9+)(?!\d)| +|[^]/g
const FRACTION = /^[.,][09]/
const ANY_FRACTION = String.raw`(?:[.,](\d+))?`
const MAX_LENGTH = 100

function compile(layout: string): { pattern: RegExp; parts: Part[] } {
  const parts: Part[] = []
  const capture = (part: Part, pattern: string): string => {
    parts.push(part)
    return pattern
  }
  const tokens = layout.match(TOKEN) ?? []
  const hasFraction = tokens.some((token) => FRACTION.test(token))
  const source = tokens.map((token) => {
    if (FRACTION.test(token)) {
      return capture('fraction', token[1] === '9' ? ANY_FRACTION : String.raw`[.,](\d{${token.length - 1}})`)
    }
    if (/^[-Z]07/.test(token)) {
      return capture(
        'offset',
        `(${token.startsWith('Z') ? 'Z|' : ''}[+-]${token.slice(1).replace(/\d/g, '\\d')})`,
      )
    }
    if (!Object.hasOwn(ELEMENTS, token))
      return token.startsWith(' ') ? ' +' : token.replace(/[^\w\s]/, '\\$&')
    const [part, pattern] = ELEMENTS[token]!
    // Seconds may have a fraction that the layout does not show.
    return (
      capture(part, `(${pattern})`) +
      (part === 'second' && !hasFraction ? capture('fraction', ANY_FRACTION) : '')
    )
  })
  return { pattern: new RegExp(`^${source.join('')}$`, 'i'), parts }
}

function offsetOf(text: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = text.match(/\d\d/g)?.map(Number) ?? []
  if (hours > 24 || minutes > 59 || seconds > 59) return NaN
  return ((hours * 60 + minutes) * 60 + seconds) * (text.startsWith('-') ? -1000 : 1000)
}

function dayOf({ year, month = '1', day = '1', yearDay }: Partial<Record<Part, string>>): number {
  if (year === undefined) return NaN
  if (yearDay === undefined)
    return startOfDay(fullYear(year), monthNumber(month) ?? Number(month), Number(day))
  const start = startOfDay(fullYear(year), 1, 1) + (Number(yearDay) - 1) * DAY
  return new Date(start).getUTCFullYear() === fullYear(year) ? start : NaN
}

function toWallClockTime(values: Partial<Record<Part, string>>): WallClockTime | undefined {
  const { hour12, hour = hour12 ?? '0', half, minute = '0', second = '0', fraction = '', zone } = values
  if (Number(hour) > (hour12 ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return undefined
  const isTwelveHour = half !== undefined && Number(hour) <= 12
  const hours = isTwelveHour ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour)
  // A name such as CST stands for several zones.
  const named = zone === undefined ? undefined : /^(?:UTC|GMT)$/i.test(zone) ? 0 : NaN
  const offset = values.offset === undefined ? named : offsetOf(values.offset)
  if (Number.isNaN(offset)) return undefined
  return {
    clock: dayOf(values) + ((hours * 60 + Number(minute)) * 60 + Number(second)) * 1000,
    nanoseconds: Number(fraction.slice(0, 9).padEnd(9, '0')),
    offset,
  }
}

/**
 * Builds a parser for a layout of Go's `time` package, such as `2006-01-02 15:04`, or `undefined` if it has no
 * year. Date libraries use other pattern syntaxes, and stop at milliseconds.
 */
export function goLayout(layout: string): ((text: string) => WallClockTime | undefined) | undefined {
  if (layout.length > MAX_LENGTH) return undefined
  const { pattern, parts } = compile(layout)
  if (!parts.includes('year')) return undefined
  return (text) => {
    const match = text.length > MAX_LENGTH ? null : pattern.exec(text)
    if (!match) return undefined
    const values: Partial<Record<Part, string>> = {}
    parts.forEach((part, index) => (values[part] = match[index + 1]))
    return toWallClockTime(values)
  }
}
