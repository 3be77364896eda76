import { FieldType, InfluxDB, type IPoint } from 'influx'
import { MEASUREMENT, samples, SHAPES, type Sample } from '../shapes.js'
import { batches, type Job, type Run } from './job.js'
import { selectQuery } from './queries.js'

const TYPES = { float: FieldType.FLOAT, integer: FieldType.INTEGER, string: FieldType.STRING }

function connect({ url, token, shape }: Job, database: string): InfluxDB {
  const { hostname, port, pathname } = new URL(url)
  const { tags, fields } = SHAPES[shape]
  const types = Object.fromEntries(Object.entries(fields).map(([name, kind]) => [name, TYPES[kind]]))
  return new InfluxDB({
    hosts: [{ host: hostname, port: Number(port), path: pathname.replace(/\/$/, '') }],
    database,
    username: 'bench',
    password: token,
    schema: [{ measurement: MEASUREMENT, tags: [...tags], fields: types }],
    pool: { requestTimeout: 120_000 },
  })
}

export const sides: Record<string, (job: Job) => Run> = {
  influxql: (job) => (bucket) => connect(job, bucket).query<object>(selectQuery(SHAPES[job.shape])),
  save(job) {
    const shape = SHAPES[job.shape]
    const fields = Object.keys(shape.fields)
    const data = batches(samples(shape, job.points))
    const toPoint = (sample: Sample): IPoint => {
      const point = {
        measurement: MEASUREMENT,
        tags: {} as Record<string, string>,
        fields: {} as Record<string, unknown>,
        timestamp: sample.time,
      }
      for (const name of shape.tags) point.tags[name] = sample[name] as string
      for (const name of fields) point.fields[name] = sample[name]
      return point
    }
    return async (bucket) => {
      const influx = connect(job, bucket)
      for (const batch of data) await influx.writePoints(batch.map(toPoint))
      return undefined
    }
  },
}
