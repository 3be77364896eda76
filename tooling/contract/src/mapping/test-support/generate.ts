import { defineMeasurement, field, tag, timestamp, type Entity } from '@influx-orm/mapping'
import { Random } from '../../compare/random.js'

export const Sample = defineMeasurement('sample', {
  site: tag(),
  room: tag({ optional: true, name: 'the room' }),
  floor: tag({ type: 'number', optional: true }),
  temp: field('float', { optional: true }),
  humidity: field('integer', { optional: true, name: 'rel,humidity' }),
  ticks: field('bigint', { optional: true }),
  ok: field('boolean', { optional: true }),
  note: field('string', { optional: true }),
  never: field('string', { optional: true }),
  time: timestamp(),
})
export type Sample = Entity<typeof Sample>

export const MINUTE = 60_000
export const HOUR = 60 * MINUTE
export const DAY = 24 * HOUR

const SITES = ['berlin', 'são paulo', 'a"b\'c', 'x=1,y']
const ROOMS = ['lab', 'hall 2', 'C:\\dir']
const NOTES = ['door open', 'a,b', 'say "hi"', 'one\ntwo', '${x}\\', "' OR 1=1 --"]

/** Sparse entities over ten days from `origin`. Different series share instants only if `ties` is set. */
export function samples(random: Random, origin: number, ties: boolean): Sample[] {
  const byKey = new Map<string, Sample>()
  const maybe = (chance: number, values: object) => (random.chance(chance) ? values : {})
  for (let i = 0; i < 160; i++) {
    const slot = ties ? random.int(0, 20) * 700 : random.int(0, 10 * 24 * 6) * 10
    const sample: Sample = {
      site: random.pick(SITES),
      ...maybe(0.6, { room: random.pick(ROOMS) }),
      ...maybe(0.2, { floor: random.pick([-1, 2.5]) }),
      ok: random.chance(0.5),
      ...maybe(0.7, { temp: random.int(-80, 160) / 4 }),
      ...maybe(0.6, { humidity: random.int(-5, 100) }),
      ...maybe(0.4, { ticks: 2n ** 53n + BigInt(random.int(0, 20)) }),
      ...maybe(0.3, { note: random.pick(NOTES) }),
      time: new Date(origin + slot * MINUTE),
    }
    if (Object.keys(sample).some((key) => key === 'temp' || key === 'note') && random.chance(0.5))
      delete sample.ok
    byKey.set(ties ? JSON.stringify([slot, sample.site, sample.room, sample.floor]) : String(slot), sample)
  }
  return [...byKey.values()]
}

function condition(random: Random): object {
  const equality = (values: unknown[]) =>
    random.pick<() => unknown>([
      () => random.pick(values),
      () => ({ ne: random.pick(values) }),
      () => ({ in: random.some(values, 0, 3) }),
      () => ({ notIn: random.some(values, 1, 2) }),
    ])()
  const ordering = (value: unknown) => ({ [random.pick(['gt', 'gte', 'lt', 'lte', 'ne'])]: value })
  const matches = () => ({ matches: random.pick([/^$/, /A/i, /o/, /\\/, /.*/, /\s\d?/, /"/]) })
  return random.pick<() => object>([
    () => ({ site: equality([...SITES, 'absent']) }),
    () => ({ room: equality([...ROOMS, null]) }),
    () => ({ floor: equality([-1, 2.5, null]) }),
    () => ({ [random.pick(['site', 'room', 'note', 'never'])]: matches() }),
    () => ({ temp: ordering(random.int(-20, 40)) }),
    () => ({ temp: { gt: random.int(-20, 10), lte: random.int(40, 160) / 4 } }),
    () => ({ humidity: random.chance(0.3) ? { gt: 50.5 } : ordering(random.int(-5, 100)) }),
    () => ({ ticks: ordering(2n ** 53n + BigInt(random.int(0, 20))) }),
    () => ({ ok: equality([true, false]) }),
    () => ({ [random.pick(['note', 'note', 'never'])]: equality(NOTES) }),
  ])()
}

function where(random: Random, depth = 0): object {
  if (depth === 2 || random.chance(0.55)) return condition(random)
  const parts = Array.from({ length: random.int(1, 3) }, () => where(random, depth + 1))
  return { [random.pick(['and', 'or'])]: parts }
}

/** A random `range` and `where`. */
export function filter(random: Random, origin: number, bounded = false): any {
  const start = new Date(origin + random.int(-60, 5 * 24 * 6) * 10 * MINUTE)
  const stop = new Date(start.getTime() + random.int(1, 8 * 24 * 6) * 10 * MINUTE)
  return {
    range: bounded ? { start, stop } : random.pick([{}, { start }, { stop }, { start, stop }]),
    ...(random.chance(0.75) && { where: where(random) }),
  }
}

/** A random query for `find`. */
export function findQuery(random: Random, origin: number): any {
  return {
    ...filter(random, origin),
    order: random.pick(['asc', 'desc']),
    ...(random.chance(0.6) && { limit: random.pick([1, 2, 5, 20]) }),
    ...(random.chance(0.3) && { offset: random.int(0, 6) }),
    ...(random.chance(0.3) && { select: random.some(['site', 'room', 'temp', 'note', 'time'], 1, 3) }),
  }
}

function figure(random: Random): object {
  const numeric = random.pick(['temp', 'humidity'])
  return random.pick<object>([
    {
      [random.pick(['count', 'first', 'last'])]: random.pick([
        'temp',
        'humidity',
        'ticks',
        'ok',
        'note',
        'never',
      ]),
    },
    { [random.pick(['sum', 'min', 'max', 'spread'])]: random.pick(['temp', 'humidity', 'ticks']) },
    { [random.pick(['mean', 'median', 'stddev'])]: numeric },
    { percentile: [numeric, random.pick([0, 10, 25, 50, 90, 99.9, 100])] },
    { rate: numeric, per: '1h' },
  ])
}

/** A random query for `aggregate`. */
export function aggregateQuery(random: Random, origin: number, calendar: boolean): any {
  const hasWindows = random.chance(0.75)
  const hasFill = hasWindows && random.chance(0.4)
  const timeZone =
    hasWindows && random.chance(0.4) && random.pick(['America/New_York', 'Asia/Kolkata', 'Europe/Berlin'])
  const every = random.pick([
    ...(timeZone ? ['1h', '30m'] : ['7h', '90m']),
    '1d',
    '2d',
    '1w',
    ...(calendar ? ['1mo'] : []),
  ])
  return {
    ...filter(random, origin, hasFill),
    select: Object.fromEntries(
      Array.from({ length: random.int(1, 3) }, (_, index) => [`f${index}`, figure(random)]),
    ),
    groupBy: random.some(['site', 'room', 'floor'], 0, 2),
    ...(hasWindows && { every }),
    ...(hasWindows &&
      random.chance(0.3) && { offset: random.pick(every === '1mo' ? ['6h', '9d'] : ['10m', '6h', '-4h']) }),
    ...(timeZone && { timeZone }),
    ...(hasFill && { fill: random.pick([null, 'previous', 'linear', -1]) }),
  }
}
