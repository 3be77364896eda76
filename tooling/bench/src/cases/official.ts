import { Agent } from 'node:http'
import { InfluxDB, Point, type WriteApi } from '@influxdata/influxdb-client'
import { MEASUREMENT, samples, SHAPES, type Sample, type Shape } from '../shapes.js'
import { BATCH, batches, repeated, type Job, type Run } from './job.js'
import { pivotQuery } from './queries.js'

function connect({ url, token }: Job): InfluxDB {
  return new InfluxDB({
    url,
    token,
    timeout: 120_000,
    transportOptions: { agent: new Agent({ keepAlive: true }) },
  })
}

function pointMaker({ tags, fields }: Shape): (sample: Sample) => Point {
  const kinds = Object.entries(fields)
  return (sample) => {
    const point = new Point(MEASUREMENT)
    for (const name of tags) point.tag(name, sample[name] as string)
    for (const [name, kind] of kinds) {
      if (kind === 'float') point.floatField(name, sample[name])
      else if (kind === 'integer') point.intField(name, sample[name])
      else point.stringField(name, sample[name])
    }
    return point.timestamp(sample.time)
  }
}

/** No side compresses, so this one's default compression is off too. */
function writeApi(influx: InfluxDB, { org }: Job, bucket: string, batchSize: number): WriteApi {
  return influx.getWriteApi(org, bucket, 'ns', { batchSize, flushInterval: 0, gzipThreshold: Infinity })
}

function flux(job: Job, keeps: boolean): Run {
  const queries = connect(job).getQueryApi(job.org)
  return async (bucket, check) => {
    const rows = []
    for await (const { values, tableMeta } of queries.iterateRows(pivotQuery(bucket))) {
      const row = tableMeta.toObject(values)
      row.time = new Date(row._time as string)
      if (keeps || check) rows.push(row)
    }
    return rows
  }
}

/** The way of its example for large writes: fill a batch, then await its flush. */
function flushEach(job: Job): Run {
  const influx = connect(job)
  const toPoint = pointMaker(SHAPES[job.shape])
  const data = batches(samples(SHAPES[job.shape], job.points))
  const writers = new Map<string, WriteApi>()
  return async (bucket) => {
    if (!writers.has(bucket)) writers.set(bucket, writeApi(influx, job, bucket, BATCH + 1))
    const writer = writers.get(bucket)!
    for (const batch of data) {
      for (const sample of batch) writer.writePoint(toPoint(sample))
      await writer.flush()
    }
    return undefined
  }
}

/** Four of its writers side by side, which it has no option for. */
function fourWriters(job: Job): Run {
  const influx = connect(job)
  const toPoint = pointMaker(SHAPES[job.shape])
  const data = batches(samples(SHAPES[job.shape], job.points))
  return async (bucket) => {
    const queue = data.values()
    const lane = async (): Promise<void> => {
      const writer = writeApi(influx, job, bucket, BATCH + 1)
      for (const batch of queue) {
        writer.writePoints(batch.map(toPoint))
        await writer.flush()
      }
    }
    await Promise.all([lane(), lane(), lane(), lane()])
    return undefined
  }
}

export const sides: Record<string, (job: Job) => Run> = {
  flux: (job) => flux(job, false),
  fluxArray: (job) => flux(job, true),
  save: flushEach,
  fourWriters,
  smallFind: (job) => repeated(job, flux(job, true)),
  smallSave: (job) => repeated(job, flushEach(job)),
}
