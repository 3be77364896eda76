// Loaded here so that the first run does not time it.
import 'undici'
import { InfluxClient } from '@influx-orm/core'
import { getOrCreate } from '@influx-orm/core/internal/util'
import { Repository, type DialectName } from '@influx-orm/mapping'
import { samples, SHAPES } from '../shapes.js'
import { repeated, type Job, type Run } from './job.js'
import { pivotQuery } from './queries.js'

function repositories(
  { url, token, org, shape }: Job,
  dialect: DialectName,
): (bucket: string) => Repository<object> {
  const client = new InfluxClient({ url, token, org })
  const known = new Map<string, Repository<object>>()
  return (bucket) =>
    getOrCreate(known, bucket, () => new Repository(client, SHAPES[shape].model, { bucket, dialect }))
}

function find(job: Job, dialect: DialectName): Run {
  const repository = repositories(job, dialect)
  return (bucket) => repository(bucket).find()
}

function save(job: Job, concurrency: number): Run {
  const repository = repositories(job, 'auto')
  const entities = samples(SHAPES[job.shape], job.points)
  return (bucket) =>
    repository(bucket)
      .save(entities, { concurrency })
      .then(() => undefined)
}

export async function iterate(entities: AsyncIterable<object>, job: Job, check = false): Promise<object[]> {
  const kept = []
  let count = 0
  for await (const entity of entities) {
    if (check) kept.push(entity)
    count++
  }
  if (count !== job.points * job.repeats) throw new Error(`Streamed ${count} entities.`)
  return kept
}

export const sides: Record<string, (job: Job) => Run> = {
  flux(job) {
    const repository = repositories(job, 'flux')
    return (bucket, check) => iterate(repository(bucket).flux(pivotQuery(bucket)), job, check)
  },
  fluxArray(job) {
    const repository = repositories(job, 'flux')
    return (bucket) => repository(bucket).flux(pivotQuery(bucket)).toArray()
  },
  influxql: (job) => find(job, 'influxql'),
  find: (job) => find(job, 'auto'),
  findBySeries(job) {
    const repository = repositories(job, 'auto')
    return (bucket) => repository(bucket).stream({ order: 'series' }).toArray()
  },
  save: (job) => save(job, 1),
  saveFourAtOnce: (job) => save(job, 4),
  smallFind(job) {
    const repository = repositories(job, 'influxql')
    return repeated(job, (bucket) =>
      repository(bucket).find({
        range: { start: '-1h' },
        where: { region: 'region-1' },
        limit: job.points,
      } as object),
    )
  },
  smallSave: (job) => repeated(job, save(job, 1)),
  stream(job) {
    const repository = repositories(job, 'influxql')
    return (bucket, check) => iterate(repository(bucket).stream(), job, check)
  },
  aggregate(job) {
    const repository = repositories(job, 'influxql')
    const select = { used: { increase: 'requests' }, area: { integral: 'load' }, points: { count: '*' } }
    return async (bucket) => {
      const rows = await repository(bucket).aggregate({ every: '1h', groupBy: ['region'], select } as never)
      const count = rows.reduce((total, row) => total + (row as { points: number }).points, 0)
      if (count !== job.points * job.repeats) throw new Error(`Aggregated ${count} points.`)
      return undefined
    }
  },
  saveStream(job) {
    const repository = repositories(job, 'auto')
    function* entities(): Generator<object> {
      for (let index = 0; index < job.points * job.repeats; index++) yield SHAPES[job.shape].sample(index)
    }
    return (bucket) =>
      repository(bucket)
        .save(entities())
        .then(() => undefined)
  },
}
