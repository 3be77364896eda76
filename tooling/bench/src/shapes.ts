import {
  defineMeasurement,
  Field,
  field,
  Measurement,
  Tag,
  tag,
  Timestamp,
  timestamp,
  type Model,
} from '@influx-orm/mapping'

export type Value = string | number | boolean
export type Sample = Record<string, Value | Date> & { time: Date }
export type FieldKind = 'float' | 'integer' | 'string'

/** One kind of data. */
export interface Shape {
  readonly label: string
  readonly model: Model<object>
  readonly points: number
  readonly series: number
  /** In sorted order, as a server gives them. */
  readonly tags: readonly string[]
  readonly fields: Readonly<Record<string, FieldKind>>
  readonly sample: (index: number) => Sample
}

export const MEASUREMENT = 'bench'
export const ORIGIN = Date.UTC(2024, 2, 10)

@Measurement(MEASUREMENT)
class Typical {
  @Tag() host!: string
  @Tag() region!: string
  @Field() load!: number
  @Field({ type: 'integer' }) requests!: number
  @Field() temp!: number
  @Timestamp() time!: Date
}

@Measurement(MEASUREMENT)
class Narrow {
  @Tag() host!: string
  @Field() load!: number
  @Timestamp() time!: Date
}

@Measurement(MEASUREMENT)
class Logged {
  @Tag() host!: string
  @Field() load!: number
  @Field() message!: string
  @Timestamp() time!: Date
}

/** A fixed scramble of an index into [0, 1), so that every process makes the same data. */
function noise(index: number, salt: number): number {
  const mixed = Math.imul(index + 1, 0x9e3779b1) ^ Math.imul(salt + 1, 0x85ebca6b)
  return (Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> 0) / 4294967311
}

const short = (index: number, salt: number): number => Math.round(noise(index, salt) * 10_000) / 100
const timeOf = (index: number, series: number): Date => new Date(ORIGIN + Math.floor(index / series) * 1250)

function typical(
  label: string,
  { series = 100, host = 'host-', region = 'region-', float = short } = {},
): Shape {
  const hosts = Array.from({ length: series }, (_, index) => `${host}${index}`)
  const regions = Array.from({ length: 5 }, (_, index) => `${region}${index}`)
  return {
    label,
    model: Typical,
    points: 200_000,
    series,
    tags: ['host', 'region'],
    fields: { load: 'float', requests: 'integer', temp: 'float' },
    sample: (index) => ({
      host: hosts[index % series]!,
      region: regions[index % 5]!,
      load: float(index, 1),
      requests: Math.floor(noise(index, 2) * 100_000),
      temp: float(index, 3),
      time: timeOf(index, series),
    }),
  }
}

const HOSTS = Array.from({ length: 100 }, (_, index) => `host-${index}`)
const WIDE_TAGS = ['t0', 't1', 't2', 't3']
const WIDE_FIELDS = Array.from({ length: 20 }, (_, index) => `f${String(index).padStart(2, '0')}`)

export const SHAPES = {
  typical: { ...typical('Typical: 2 tags, 3 fields, 100 series'), points: 500_000 },
  narrow: {
    label: 'Narrow: 1 tag, 1 field',
    model: Narrow,
    points: 200_000,
    series: 100,
    tags: ['host'],
    fields: { load: 'float' },
    sample: (index) => ({ host: HOSTS[index % 100]!, load: short(index, 1), time: timeOf(index, 100) }),
  },
  wide: {
    label: 'Wide: 4 tags, 20 fields',
    model: defineMeasurement(MEASUREMENT, {
      ...Object.fromEntries(WIDE_TAGS.map((name) => [name, tag()])),
      ...Object.fromEntries(WIDE_FIELDS.map((name) => [name, field('float')])),
      time: timestamp(),
    }),
    points: 50_000,
    series: 100,
    tags: WIDE_TAGS,
    fields: Object.fromEntries(WIDE_FIELDS.map((name) => [name, 'float'])),
    sample: (index) =>
      Object.fromEntries([
        ...WIDE_TAGS.map((name) => [name, HOSTS[index % 100]]),
        ...WIDE_FIELDS.map((name, salt) => [name, short(index, salt)]),
        ['time', timeOf(index, 100)],
      ]) as Sample,
  },
  precise: typical('Full-precision floats', { float: (index, salt) => noise(index, salt) * 100 }),
  escaped: {
    label: 'Strings that need escaping',
    model: Logged,
    points: 200_000,
    series: 100,
    tags: ['host'],
    fields: { load: 'float', message: 'string' },
    sample: (index) => ({
      host: `rack ${index % 100}, row=2`,
      load: short(index, 1),
      message: `GET "C:\\data\\${index}", status=200`,
      time: timeOf(index, 100),
    }),
  },
  unicode: typical('Non-ASCII tags', { host: '温度計-', region: 'são-paulo-' }),
  few: typical('10 series', { series: 10 }),
  many: typical('100,000 series', { series: 100_000 }),
} satisfies Record<string, Shape>

export type ShapeName = keyof typeof SHAPES

export function samples(shape: Shape, count: number = shape.points): Sample[] {
  return Array.from({ length: count }, (_, index) => shape.sample(index))
}
