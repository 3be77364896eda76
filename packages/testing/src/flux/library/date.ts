import { addDuration, floorDiv, toDate } from '@influx-orm/core/internal/time'
import { internal, unsupported } from '../errors.js'
import { Duration, Fields, Time, typeName, type Value } from '../language/values.js'
import { Location } from '../tables/location.js'
import { Windows } from '../tables/windows.js'
import { builtin, type Call, constant, type Definition, type Definitions, LOCATION } from './define.js'

const DAY_MILLISECONDS = 86_400_000
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ')
const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
)

/** A time, or a duration from now. */
function instant({ runtime }: Call, value: Value): bigint {
  if (value instanceof Time) return value.value
  if (value instanceof Duration) return addDuration(runtime.now, value)
  if (value === null) throw unsupported('a date function of a null, which fails on InfluxDB')
  throw internal(`${typeName(value)} is not Timeable`)
}

function timeOf(nanoseconds: bigint): Time {
  return new Time(BigInt.asIntN(64, nanoseconds))
}

/** The wall-clock time in a location at an instant. */
export function clockAt(location: Location, time: bigint): bigint {
  return addDuration(location.toClock(time), location.offset)
}

function clockOf(call: Call): bigint {
  return clockAt(call.location(), instant(call, call.value('t')))
}

function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY_MILLISECONDS) + 1
}

/** ISO 8601: a week belongs to the year of its Thursday. */
function weekOfYear(date: Date): number {
  const thursday = new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY_MILLISECONDS)
  return Math.ceil(dayOfYear(thursday) / 7)
}

function calendar(read: (date: Date) => number): Definition {
  return builtin(`(t: T, ?location: ${LOCATION}) => int`, (call) => BigInt(read(toDate(clockOf(call)))))
}

/** How many of `unit` have passed in the current `whole`. */
function fraction(unit: bigint, whole: bigint): Definition {
  return builtin('(t: T) => int', (call) => {
    const time = instant(call, call.value('t'))
    return (time - floorDiv(time, whole) * whole) / unit
  })
}

function add(call: Call, to: Value, duration: Duration): Time {
  const location = call.location()
  const clock = location.toClock(addDuration(instant(call, to), location.offset))
  return timeOf(addDuration(location.fromClock(addDuration(clock, duration)), location.offset.times(-1n)))
}

export function truncate(call: Call, time: Value, unit = call.duration('unit')): Time {
  return timeOf(new Windows(unit, unit, Duration.ZERO, call.location()).latest(instant(call, time)).start)
}

function locationRecord(zone: string, offset = Duration.ZERO): Fields {
  return Fields.of({ zone, offset })
}

export const DATE: Definitions = {
  year: calendar((date) => date.getUTCFullYear()),
  quarter: calendar((date) => Math.floor(date.getUTCMonth() / 3) + 1),
  month: calendar((date) => date.getUTCMonth() + 1),
  week: calendar(weekOfYear),
  yearDay: calendar(dayOfYear),
  monthDay: calendar((date) => date.getUTCDate()),
  weekDay: calendar((date) => date.getUTCDay()),
  hour: calendar((date) => date.getUTCHours()),
  minute: calendar((date) => date.getUTCMinutes()),
  second: fraction(1_000_000_000n, 60_000_000_000n),
  millisecond: fraction(1_000_000n, 1_000_000_000n),
  microsecond: fraction(1_000n, 1_000_000_000n),
  nanosecond: fraction(1n, 1_000_000_000n),
  time: builtin(`(t: T, ?location: ${LOCATION}) => time`, (call) => timeOf(clockOf(call))),
  truncate: builtin(`(t: T, unit: duration, ?location: ${LOCATION}) => time`, (call) =>
    truncate(call, call.value('t')),
  ),
  add: builtin(`(d: duration, to: T, ?location: ${LOCATION}) => time`, (call) =>
    add(call, call.value('to'), call.duration('d')),
  ),
  sub: builtin(`(d: duration, from: T, ?location: ${LOCATION}) => time`, (call) =>
    add(call, call.value('from'), call.duration('d').times(-1n)),
  ),
  scale: builtin('(d: duration, n: int) => duration', (call) =>
    call.duration('d').times(BigInt(call.int('n'))),
  ),
  ...Object.fromEntries(WEEKDAYS.map((name, index) => [name, constant(BigInt(index))])),
  ...Object.fromEntries(MONTHS.map((name, index) => [name, constant(BigInt(index + 1))])),
}

export const TIMEZONE: Definitions = {
  utc: constant(locationRecord('UTC'), LOCATION),
  fixed: builtin('(offset: A) => {zone: string, offset: A}', (call) =>
    locationRecord('UTC', call.duration('offset')),
  ),
  location: builtin(`(name: string) => ${LOCATION}`, (call) => {
    new Location(call.string('name'), Duration.ZERO).zone()
    return locationRecord(call.string('name'))
  }),
}

/** The time functions of the `universe` package. */
export const CLOCK: Definitions = {
  location: constant(locationRecord('UTC'), LOCATION),
  now: builtin('() => time', ({ runtime }) => new Time(runtime.now)),
  today: builtin('() => time', (call) =>
    truncate(call, Duration.ZERO, new Duration(BigInt(DAY_MILLISECONDS) * 1_000_000n)),
  ),
}

export const SYSTEM: Definitions = {
  time: builtin('() => time', ({ runtime }) => new Time(runtime.host.instance.now())),
}
