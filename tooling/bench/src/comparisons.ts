import type { Comparison } from './compare.js'
import { SHAPES, type ShapeName } from './shapes.js'

export const OURS = 'influx-orm'
export const OFFICIAL = 'official client'
export const INFLUX = 'influx'
export const LIMIT = 'bytes only'

const REPLAYED = {
  flux: {
    title: 'Flux CSV to entities, replayed',
    kind: 'read',
    sides: { [OURS]: 'ours.flux', [OFFICIAL]: 'official.flux', [LIMIT]: 'limit.flux' },
  },
  influxql: {
    title: 'InfluxQL to entities, replayed',
    kind: 'read',
    sides: { [OURS]: 'ours.influxql', [INFLUX]: 'influx.influxql', [LIMIT]: 'limit.influxql' },
  },
  save: {
    title: 'Save to a server that discards',
    kind: 'write',
    sides: {
      [OURS]: 'ours.save',
      [OFFICIAL]: 'official.save',
      [INFLUX]: 'influx.save',
      [LIMIT]: 'limit.save',
    },
  },
} as const

const TYPICAL = { shape: 'typical', points: SHAPES.typical.points, repeats: 1 } as const

/** Every comparison, by the name that `--only` matches. */
export const COMPARISONS: Readonly<Record<string, Comparison>> = {
  ...Object.fromEntries(
    (Object.keys(SHAPES) as ShapeName[]).flatMap((shape) =>
      Object.entries(REPLAYED).map(([name, work]) => [
        `${name}/${shape}`,
        { ...work, server: 'replay', shape, points: SHAPES[shape].points, repeats: 1 },
      ]),
    ),
  ),
  'real/read': {
    ...TYPICAL,
    title: 'Read 500,000 from InfluxDB',
    kind: 'read',
    server: 'real',
    sides: {
      [OURS]: 'ours.find',
      [OFFICIAL]: 'official.flux',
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
    repeats: 5_000,
    title: '5,000 finds of 10 entities, replayed',
    kind: 'read',
    server: 'replay',
    sides: { [OURS]: 'ours.smallFind', [OFFICIAL]: 'official.smallFind', [LIMIT]: 'limit.smallFind' },
  },
  'small/save': {
    shape: 'typical',
    points: 1,
    repeats: 5_000,
    title: '5,000 saves of 1 entity, discarded',
    kind: 'write',
    server: 'replay',
    sides: { [OURS]: 'ours.smallSave', [OFFICIAL]: 'official.smallSave', [LIMIT]: 'limit.smallSave' },
  },
}
