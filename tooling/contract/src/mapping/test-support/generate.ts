import { defineMeasurement, field, tag, timestamp, type Entity } from '@influx-orm/mapping'
import { Random } from '../../compare/random.js'

const optional = { optional: true } as const
const PROPERTIES = {
  site: tag(),
  room: tag({ optional: true, name: 'the room' }),
  floor: tag({ type: 'number', optional: true }),
  lost: tag(optional),
  temp: field('float', optional),
  humidity: field('integer', { optional: true, name: 'rel,humidity' }),
  ticks: field('bigint', optional),
  total: field('unsigned', optional),
  ok: field('boolean', optional),
  note: field('string', optional),
  never: field('string', optional),
  unset: field('float', optional),
  time: timestamp(),
}

/** `lost`, `never` and `unset` are never written. */
export const Sample = defineMeasurement('sample', PROPERTIES)
export type Sample = Entity<typeof Sample>

/** The same, with required fields that the stored data lacks in part or in whole. */
export const StrictSample = defineMeasurement('sample', {
  ...PROPERTIES,
  temp: field('float'),
  unset: field('float'),
})

export const MINUTE = 60_000
export const HOUR = 60 * MINUTE
export const DAY = 24 * HOUR

const SITES = ['berlin', 'são paulo', 'a"b\'c', 'x=1,y']
const ROOMS = ['lab', 'hall 2', 'C:\\dir']
const FLOORS = [-1, 2.5, 10]
const NOTES = ['door open', 'a,b', 'say "hi"', 'one\ntwo', '${x}\\', "' OR 1=1 --", '', 'x\r\ny', '%0D', '🌡']
const ZONES = ['America/New_York', 'Europe/Berlin', 'Australia/Sydney', 'Australia/Lord_Howe', 'Asia/Kolkata']

/** Large enough that a few of them overflow a server's sum. */
const ticks = (random: Random) => BigInt(random.pick([1, 1, -1])) * 2n ** 62n + BigInt(random.int(0, 20))
const total = (random: Random) => random.pick([0n, 2n ** 63n, 2n ** 64n - 21n]) + BigInt(random.int(0, 20))

/** Sparse entities over ten days from `origin`, on whole minutes. Series share instants only if `ties` is set. */
export function samples(random: Random, origin: number, ties: boolean, generation: number): Sample[] {
  const maybe = (chance: number, values: object) => (random.chance(chance) ? values : {})
  const series = Array.from({ length: 12 }, () => ({
    site: random.pick(SITES),
    ...maybe(0.6, { room: random.pick(ROOMS) }),
    ...maybe(0.4, { floor: random.pick(FLOORS) }),
  }))
  // InfluxDB 3 takes time for each ten minutes that have data, so the entities come in clusters. Many lie in
  // the hours around midnight UTC and 16:00 UTC, in which the zones above change their clocks.
  const clusters = Array.from({ length: generation === 3 ? 12 : 36 }, () => {
    const hour = random.pick([random.int(0, 23), random.pick([22, 23, 0, 1, 2, 5, 6, 15, 16])])
    return (
      (random.pick([random.int(0, 9), random.pick([1, 2, 4, 8])]) * 24 + hour) * 60 + random.int(0, 5) * 10
    )
  })
  const byKey = new Map<string, Sample>()
  for (let i = 0; i < 180; i++) {
    const minute = ties ? random.int(0, 20) * 700 : random.pick(clusters) + random.int(0, 9)
    const sample: Sample = {
      ...random.pick(series),
      ok: random.chance(0.5),
      ...maybe(0.7, { temp: random.chance(0.05) ? 0.1 + 0.2 : random.int(-80, 160) / 4 }),
      ...maybe(0.6, { humidity: random.int(-60, 100) }),
      ...maybe(0.4, { ticks: ticks(random) }),
      ...maybe(generation === 1 ? 0 : 0.3, { total: total(random) }),
      ...maybe(0.4, { note: random.pick(NOTES) }),
      time: new Date(origin + minute * MINUTE),
    }
    if (('temp' in sample || 'note' in sample) && random.chance(0.5)) delete sample.ok
    byKey.set(
      ties ? JSON.stringify([minute, sample.site, sample.room, sample.floor]) : String(minute),
      sample,
    )
  }
  return [...byKey.values()]
}

function condition(random: Random): object {
  const equality = (values: unknown[]) =>
    random.pick<() => unknown>([
      () => random.pick(values),
      () => ({ ne: random.pick(values) }),
      () => ({ in: random.some(values, 0, 4) }),
      () => ({ notIn: random.some(values, 1, 4) }),
    ])()
  const ordering = (value: unknown) => ({ [random.pick(['gt', 'gte', 'lt', 'lte', 'ne'])]: value })
  const matches = () => ({
    matches: random.pick([/^$/, /A/i, /o/, /\\/, /.*/, /\s\d?/, /"/, /^.$/, /^y/m, /\bo/]),
  })
  return random.pick<() => object>([
    () => ({ site: equality([...SITES, 'absent']) }),
    () => ({ [random.pick(['room', 'room', 'lost'])]: equality([...ROOMS, null]) }),
    () => ({ floor: random.chance(0.5) ? equality([...FLOORS, null]) : ordering(random.pick([-1, 2.5, 3])) }),
    () => ({ [random.pick(['site', 'room', 'lost', 'note', 'note', 'never'])]: matches() }),
    () => ({
      [random.pick(['temp', 'temp', 'unset'])]: ordering(random.pick([random.int(-20, 40), 0, 0.1 + 0.2])),
    }),
    () => ({ temp: { gt: random.int(-20, 10), lte: random.int(40, 160) / 4 } }),
    () => ({ humidity: random.chance(0.3) ? { gt: 50.5 } : ordering(random.int(-60, 100)) }),
    () => ({ humidity: equality([null, ...Array.from({ length: 5 }, () => random.int(-60, 100))]) }),
    () => (random.chance(0.5) ? { ticks: ordering(ticks(random)) } : { total: ordering(total(random)) }),
    () => ({ ok: equality([true, false, null]) }),
    () => ({ [random.pick(['note', 'note', 'never'])]: equality([...NOTES, null]) }),
    () => ({ [random.pick(['temp', 'ticks', 'total', 'ok', 'note', 'unset'])]: equality([null]) }),
  ])()
}

function where(random: Random, depth = 0): object {
  if (depth === 2 || random.chance(0.55)) return condition(random)
  const parts = Array.from({ length: random.int(1, 3) }, () => where(random, depth + 1))
  return { [random.pick(['and', 'or', 'or'])]: parts }
}

/** A random `range` and `where`. */
export function filter(random: Random, origin: number, bounded = false): any {
  const start = new Date(origin + random.int(-600, 5 * 24 * 60) * MINUTE)
  const stop = new Date(start.getTime() + random.int(1, 8 * 24 * 60) * MINUTE)
  return {
    range: bounded ? { start, stop } : random.pick([{}, { start }, { stop }, { start, stop }]),
    ...(random.chance(0.7) && { where: where(random) }),
  }
}

const orderBy = (random: Random, names: string[]) =>
  Object.fromEntries(random.some(names, 1, 2).map((name) => [name, random.pick(['asc', 'desc'])]))

export const COLUMNS = ['site', 'room', 'floor', 'lost', 'temp', 'humidity', 'ticks', 'ok', 'note', 'never']

/** A random query for `find`. */
export function findQuery(random: Random, origin: number): any {
  return {
    ...filter(random, origin),
    order: random.pick(['asc', 'desc']),
    ...(random.chance(0.3) && { orderBy: orderBy(random, COLUMNS) }),
    ...(random.chance(0.6) && { limit: random.pick([1, 2, 5, 20]) }),
    ...(random.chance(0.3) && { offset: random.int(0, 6) }),
    ...(random.chance(0.3) && { select: random.some(['site', 'room', 'temp', 'note', 'time'], 1, 3) }),
  }
}

function aggregate(random: Random, isBounded: boolean): object {
  const small = random.pick(['temp', 'humidity', 'temp', 'humidity', 'unset'])
  const numeric = random.pick([small, small, 'ticks', 'total'])
  const any = random.pick([numeric, numeric, 'ok', 'note', 'never'])
  // A last value holds until the present, which for an open range would take the oracle years of minutes.
  const interpolate = random.pick(isBounded ? ['linear', 'previous'] : ['linear'])
  const held = random.pick([
    ['ok', true],
    ['note', random.pick(NOTES)],
    ['never', 'x'],
  ])
  const chosen = random.pick<object>([
    { [random.pick(['count', 'first', 'last'])]: any },
    { [random.pick(['sum', 'min', 'max', 'spread'])]: numeric },
    { [random.pick(['sum', 'min', 'max', 'spread'])]: numeric },
    { [random.pick(['mean', 'mean', 'median', 'stddev'])]: small },
    random.pick([{ count: '*' }, { countDistinct: random.pick(COLUMNS) }, { mean: 'total' }]),
    { percentile: [numeric, random.pick([0, 10, 25, 50, 90, 99.9, 100])] },
    { timeOf: random.pick([{ first: any }, { last: any }, { min: numeric }, { max: numeric }]) },
    random.pick([{ rate: small, per: '1h' }, { increase: numeric }, { delta: numeric }]),
    random.pick([
      { integral: small, unit: '1h', interpolate },
      { timeWeightedMean: small, interpolate },
    ]),
    isBounded ? { durationIn: held, unit: '1h' } : { count: any },
  ])
  return random.chance(0.2) ? { ...chosen, where: where(random, 1) } : chosen
}

/** A random query for `aggregate`. */
export function aggregateQuery(random: Random, origin: number): any {
  const hasWindows = random.chance(0.75)
  const hasFill = hasWindows && random.chance(0.4)
  const isBounded = hasFill || random.chance(0.5)
  const every = random.pick([
    '30m',
    '1h',
    '90m',
    '2h',
    '7h',
    '1d',
    '1d',
    '2d',
    '1w',
    '1w',
    '1mo',
    '3mo',
    '1y',
  ])
  const offsets = /mo|y/.test(every) ? ['6h', '150m', '2d'] : ['10m', '150m', '6h', '-4h', '4d']
  const select = Object.fromEntries(
    Array.from({ length: random.int(1, 3) }, (_, index) => [`f${index}`, aggregate(random, isBounded)]),
  )
  const groupBy = random.some(['site', 'room', 'floor', 'site', 'room', 'lost', 'ok', 'note'], 0, 2)
  // Floats that are equal in theory can differ in their last digit, so only exact results are sorted by.
  const exact = Object.keys(select).filter((alias) =>
    /count|min|max|first|last|timeOf/.test(Object.keys(select[alias]!)[0]!),
  )
  const sortable = [...(hasFill ? [] : exact), ...groupBy, ...(hasWindows ? ['time'] : [])]
  return {
    ...filter(random, origin, isBounded),
    select,
    groupBy,
    ...(hasWindows && { every }),
    ...(hasWindows && random.chance(0.4) && { offset: random.pick(offsets) }),
    ...(hasWindows && random.chance(0.6) && { timeZone: random.pick(ZONES) }),
    ...(hasFill && { fill: random.pick([null, 'previous', 'previous', 'linear', 'linear', -1]) }),
    ...(random.chance(0.3) && { lookback: random.pick(['90m', '2d']) }),
    ...(random.chance(0.3) && { maxGap: random.pick(['5m', '7h', '2d']) }),
    ...(sortable.length > 0 && random.chance(0.25) && { orderBy: orderBy(random, sortable) }),
    ...(random.chance(0.25) && { limit: random.pick([1, 5]) }),
  }
}
