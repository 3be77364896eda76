import type { Comparison } from './compare.js'
import { SHAPES, type ShapeName } from './shapes.js'

export const OURS = 'influx-orm'
export const OFFICIAL = 'official client'
export const OFFICIAL_V3 = 'official v3 client'
export const INFLUX = 'influx'
export const LIMIT = 'bytes only'

/** Each shape runs against the peers. The typical one also runs `beside` them. */
const REPLAYED = {
  flux: {
    title: 'Flux CSV to entities, replayed and iterated',
    kind: 'read',
    sides: { [OURS]: 'ours.flux', [OFFICIAL]: 'official.flux' },
    beside: { [LIMIT]: 'limit.flux' },
  },
  influxql: {
    title: 'InfluxQL to an array of entities, replayed',
    kind: 'read',
    sides: { [OURS]: 'ours.influxql', [INFLUX]: 'influx.influxql' },
    beside: {
      [`${OURS}, iterated`]: 'ours.stream',
      'objects only': 'limit.objects',
      [LIMIT]: 'limit.influxql',
    },
  },
  save: {
    title: 'Save to a server that discards',
    kind: 'write',
    sides: { [OURS]: 'ours.save', [OFFICIAL]: 'official.save', [INFLUX]: 'influx.save' },
    beside: { [LIMIT]: 'limit.save' },
  },
} as const

const TYPICAL = { shape: 'typical', points: SHAPES.typical.points, repeats: 1 } as const

function replayed(shape: ShapeName): [string, Comparison][] {
  return Object.entries(REPLAYED).map(([name, { sides, beside, ...work }]) => [
    `${name}/${shape}`,
    {
      ...work,
      server: 'replay',
      shape,
      points: SHAPES[shape].points,
      repeats: 1,
      sides: shape === 'typical' ? { ...sides, ...beside } : sides,
    },
  ])
}

const WRITER = { shape: 'typical', repeats: 1, kind: 'write', server: 'replay' } as const
const [MEMORY, SPOOL, SYNCED] = ['in memory', 'with a spool', "with `sync: 'always'`"]

/** The background writer without and with a spool, on a server that discards. */
export const SPOOL_COMPARISONS: Readonly<Record<string, Comparison>> = {
  'spool/arrays': {
    ...WRITER,
    points: SHAPES.typical.points,
    title: '500,000 entities, 5,000 for each awaited `write`',
    sides: { [MEMORY]: 'writer.arrays', [SPOOL]: 'writer.arraysSpooled', [SYNCED]: 'writer.arraysSynced' },
  },
  'spool/single': {
    ...WRITER,
    points: 100_000,
    title: '100,000 entities, one for each awaited `write`',
    sides: { [MEMORY]: 'writer.single', [SPOOL]: 'writer.singleSpooled' },
  },
  'spool/synced': {
    ...WRITER,
    points: 2_000,
    title: '2,000 entities, one for each awaited `write`',
    sides: { [MEMORY]: 'writer.single', [SYNCED]: 'writer.singleSynced' },
  },
}

/** Every comparison with other clients, by the name that `--only` matches. */
export const COMPARISONS: Readonly<Record<string, Comparison>> = {
  ...Object.fromEntries((Object.keys(SHAPES) as ShapeName[]).flatMap(replayed)),
  'flux/array': {
    ...TYPICAL,
    title: 'Flux CSV to an array of entities, replayed',
    kind: 'read',
    server: 'replay',
    sides: { [OURS]: 'ours.fluxArray', [OFFICIAL]: 'official.fluxArray' },
  },
  'real/read': {
    ...TYPICAL,
    title: 'Read 500,000 from InfluxDB',
    kind: 'read',
    server: 'real',
    sides: {
      [OURS]: 'ours.find',
      [OFFICIAL]: 'official.fluxArray',
      [INFLUX]: 'influx.influxql',
      [`${OURS}, by series`]: 'ours.findBySeries',
      [LIMIT]: 'limit.influxql',
    },
  },
  'real/write': {
    ...TYPICAL,
    title: 'Write 500,000 to InfluxDB, 4 at once',
    kind: 'write',
    server: 'real',
    sides: {
      [OURS]: 'ours.saveFourAtOnce',
      [OFFICIAL]: 'official.save',
      [`${OFFICIAL}, 4 writers`]: 'official.fourWriters',
      [INFLUX]: 'influx.save',
      [LIMIT]: 'limit.saveFourAtOnce',
    },
  },
  'small/find': {
    shape: 'typical',
    points: 10,
    repeats: 3_000,
    title: '3,000 finds of 10 entities, replayed',
    kind: 'read',
    server: 'replay',
    sides: { [OURS]: 'ours.smallFind', [OFFICIAL]: 'official.smallFind', [LIMIT]: 'limit.smallFind' },
  },
  'v3/flight': {
    ...TYPICAL,
    title: 'Flight to entities, replayed and iterated',
    kind: 'read',
    server: 'flight replay',
    sides: { [OURS]: 'ours-v3.flight', [OFFICIAL_V3]: 'official-v3.flight' },
  },
  'v3/find': {
    shape: 'typical',
    points: 10,
    repeats: 30,
    title: '30 finds of 10 entities on InfluxDB 3',
    kind: 'read',
    server: 'real 3',
    sides: {
      [OURS]: 'ours-v3.smallFind',
      [OFFICIAL_V3]: 'official-v3.smallFind',
      'plain HTTP': 'official-v3.smallFindOverHttp',
      [`${OURS}, over HTTP`]: 'ours-v3.smallFindOverHttp',
    },
  },
  'small/save': {
    shape: 'typical',
    points: 1,
    repeats: 3_000,
    title: '3,000 saves of 1 entity, discarded',
    kind: 'write',
    server: 'replay',
    sides: { [OURS]: 'ours.smallSave', [OFFICIAL]: 'official.smallSave', [LIMIT]: 'limit.smallSave' },
  },
}
