// Written here because a date library guesses silently, and an import must see every order that a date could have.

import { startOfDay } from '@influx-orm/core/internal/time'

/** The order of day, month and year in a date that is all numbers. */
export type DateOrder = 'dmy' | 'mdy' | 'ymd'

/** A wall-clock time. */
export interface WallClockTime {
  /** Milliseconds since 1970 on that clock, in whole seconds. */
  readonly clock: number
  /** Of the second. */
  readonly nanoseconds: number
  /** Milliseconds ahead of UTC, if the text says. */
  readonly offset: number | undefined
}

/** A time whose date is not parsed yet, so its `clock` counts from midnight. */
export interface WrittenTime extends WallClockTime {
  readonly date: string
}

export const DATE_ORDERS: readonly DateOrder[] = ['dmy', 'mdy', 'ymd']

const MAX_LENGTH = 100
const ZONE = String.raw`(?:\s*(?<zone>(?:Z|UTC|GMT)?[+-]\d\d?(?::?\d\d)?(?!\d)|Z|UTC|GMT))?`
const FRACTION = String.raw`(?:[.,](?<fraction>\d+))?`
const CLOCK = new RegExp(
  String.raw`(?:^|T|[\s_]|(?<=\d{4}):)(?<hour>\d\d?)(?::(?<minute>\d\d)(?::(?<second>\d\d)${FRACTION})?|(?=\s*[ap]\.?m))(?:\s*(?<half>[ap])\.?m\.?)?${ZONE}`,
  'i',
)
const COMPACT = new RegExp(
  String.raw`(?<=^\d{8})[T _]?(?<hour>\d\d)(?:(?<minute>\d\d)(?:(?<second>\d\d)${FRACTION})?)?${ZONE}$`,
  'i',
)
/** Such as 20.30.00, after a whole date. */
const DOTTED_CLOCK = /(?<=^\d+[-/.]\d+[-/.]\d+ )\d\d?(?:\.\d\d){1,2}$/
/** What may follow a clock time: the year of `ctime`, or the zone's name after its offset. */
const AFTER_CLOCK = /^(?:\s+(\d{4})|\s*(?:\(.*\)|\[.*\])|\s+[A-Z]{3,4})?$/
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i
const LANGUAGES = ['de', 'fr', 'es', 'it', 'pt', 'nl', 'en']

let months: Map<string, number> | undefined

/** From 1, for a month's name or its short form. */
export function monthNumber(word: string): number | undefined {
  if (!months) {
    months = new Map([
      ['sept', 9],
      ['mrz', 3],
    ])
    for (const language of LANGUAGES) {
      for (const month of ['long', 'short'] as const) {
        const format = new Intl.DateTimeFormat(language, { month, timeZone: 'UTC' })
        for (let index = 0; index < 12; index++) {
          months.set(format.format(Date.UTC(2000, index)).toLowerCase().replace('.', ''), index + 1)
        }
      }
    }
  }
  return months.get(word.toLowerCase())
}

/** Milliseconds ahead of UTC for `Z`, `UTC`, `+02:00` or `GMT-0500`; `undefined` for anything else. */
export function parseOffset(text: string): number | undefined {
  const match = /^(?:Z|UTC|GMT)?(?:([+-])(\d\d?)(?::?([0-5]\d))?)?$/i.exec(text)
  if (!match) return undefined
  const [, sign, hours = 0, minutes = 0] = match
  const size = (Number(hours) * 60 + Number(minutes)) * 60_000
  return Number(hours) > 23 ? undefined : sign === '-' ? -size : size
}

/** Splits a text into its date, time of day and zone. Returns `undefined` if the time or zone is invalid. */
export function splitTime(written: string): WrittenTime | undefined {
  if (written.length > MAX_LENGTH) return undefined
  const text = written.includes(':')
    ? written
    : written.replace(DOTTED_CLOCK, (clock) => clock.replaceAll('.', ':'))
  const match = CLOCK.exec(text) ?? COMPACT.exec(text)
  if (!match) return { date: text, clock: 0, nanoseconds: 0, offset: undefined }
  const {
    hour,
    minute = '0',
    second = '0',
    fraction,
    half,
    zone,
  }: Partial<Record<string, string>> = match.groups!
  const after = AFTER_CLOCK.exec(text.slice(match.index + match[0].length))
  // A name such as CST or IST stands for several zones.
  if (!after || (after[0] !== '' && after[1] === undefined && zone === undefined)) return undefined

  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hour)
  const seconds = (hours * 60 + Number(minute)) * 60 + Number(second)
  if (Number(minute) > 59 || Number(second) > 59 || seconds > 86_400 || (half && Number(hour) > 12))
    return undefined
  const offset = zone === undefined ? undefined : parseOffset(zone)
  if (zone !== undefined && offset === undefined) return undefined
  return {
    date: text.slice(0, match.index) + (after[1] ? ` ${after[1]}` : ''),
    clock: seconds * 1000,
    nanoseconds: fraction ? Number(fraction.slice(0, 9).padEnd(9, '0')) : 0,
    offset,
  }
}

/** Two digits are a year from 1969 to 2068, as in POSIX. */
export function fullYear(year: string): number {
  return Number(year) + (year.length === 4 ? 0 : Number(year) < 69 ? 2000 : 1900)
}

function dayOf(year: string, month: string | number, day: string): number {
  if ((year.length !== 2 && year.length !== 4) || day.length > 2) return NaN
  return startOfDay(fullYear(year), Number(month), Number(day))
}

function namedDay(parts: readonly string[], at: number, order: DateOrder | undefined): number {
  const month = monthNumber(parts[at]!) ?? NaN
  const [first = '', second, more] = parts.toSpliced(at, 1)
  if (more !== undefined) return NaN
  if (second === undefined) return first.length === 4 ? dayOf(first, month, '1') : NaN
  const isYearFirst = first.length === 4 || (order === 'ymd' && second.length < 4)
  return isYearFirst ? dayOf(first, month, second) : dayOf(second, month, first)
}

/** Whether a date is all numbers, and does not start with a whole year. */
export function needsOrder(date: string): boolean {
  return /^\d\d?[-/. ]+\d\d?[-/. ]+\d/.test(date)
}

/** Milliseconds at the start of the day that a text names, or NaN. `order` counts only where it is needed. */
export function parseDate(date: string, order: DateOrder | undefined): number {
  const parts = date
    .normalize('NFKC')
    .replace(WEEKDAY, '')
    .replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
    .replace(/(?<=\d)(?:st|nd|rd|th)\b|\b(?:of|de|at)\b|[年月日년월일]/g, ' ')
    .replace(/(?<=\d)(?=\p{L})|(?<=\p{L})(?=\d)/gu, ' ')
    .split(/[-/.,\s]+/)
    .filter(Boolean)
  const word = parts.findIndex((part) => /\D/.test(part))
  if (word >= 0) return namedDay(parts, word, order)
  const [a = '', b = '', c, more] = parts
  if (more !== undefined || b === '') return NaN
  if (c === undefined) {
    if (a.length === 4) return date.includes('.') ? NaN : dayOf(a, b, '1')
    return b.length === 4 && !date.includes('.') ? dayOf(b, a, '1') : NaN
  }
  if (a.length === 4 || order === 'ymd') return dayOf(a, b, c)
  return order === 'dmy' ? dayOf(c, b, a) : order === 'mdy' ? dayOf(c, a, b) : NaN
}

/** Whether a text is a date in some order, with or without a clock time. */
export function isDate(text: string): boolean {
  const date = /\d/.test(text) ? splitTime(text)?.date : undefined
  return date !== undefined && DATE_ORDERS.some((order) => !Number.isNaN(parseDate(date, order)))
}
