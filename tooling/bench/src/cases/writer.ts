// Loaded here so that the first run does not time it.
import 'undici'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { InfluxClient, type SpoolOptions, type Writer } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { samples, SHAPES } from '../shapes.js'
import { batches, type Job, type Run } from './job.js'

type Produce = (writer: Writer<object>) => Promise<void>

/** Times a writer from its creation until it has closed, and so until the server has acknowledged everything. */
function timed(job: Job, produce: Produce, spool?: Omit<SpoolOptions, 'directory'>): Run {
  const { url, token, org } = job
  const client = new InfluxClient({ url, token, org })
  const directory = job.directory ?? mkdtempSync(join(tmpdir(), 'influx-orm-bench-'))
  process.on('exit', () => rmSync(directory, { recursive: true, force: true }))
  return async (bucket) => {
    const repository = new Repository<object>(client, SHAPES[job.shape].model, { bucket })
    const writer = repository.writer({ spool: spool && { directory, ...spool } })
    await produce(writer)
    await writer.close()
    const { acknowledged } = writer.stats
    if (acknowledged !== job.points) throw new Error(`${acknowledged} of ${job.points} were acknowledged.`)
    return undefined
  }
}

function awaiting(sources: readonly object[]): Produce {
  return async (writer) => {
    for (const source of sources) await writer.write(source)
  }
}

const entities = (job: Job): object[] => samples(SHAPES[job.shape], job.points)

export const sides: Record<string, (job: Job) => Run> = {
  arrays: (job) => timed(job, awaiting(batches(entities(job)))),
  arraysSpooled: (job) => timed(job, awaiting(batches(entities(job))), {}),
  arraysSynced: (job) => timed(job, awaiting(batches(entities(job))), { sync: 'always' }),
  single: (job) => timed(job, awaiting(entities(job))),
  singleSpooled: (job) => timed(job, awaiting(entities(job)), {}),
  singleSynced: (job) => timed(job, awaiting(entities(job)), { sync: 'always' }),
  drain: (job) => timed(job, () => Promise.resolve(), {}),
}
