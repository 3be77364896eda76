// The limit for any client: the same requests through bare undici, with nothing encoded or parsed.
import { Pool, type Dispatcher } from 'undici'
import { MEASUREMENT, ORIGIN, samples, SHAPES, type Sample, type Shape } from '../shapes.js'
import { batches, repeated, type Job, type Run } from './job.js'
import { pivotQuery, selectQuery } from './queries.js'

type Post = (path: string, type: string, body: string | Buffer) => Promise<Dispatcher.ResponseData['body']>

function poster({ url, token }: Job): Post {
  const { origin, pathname } = new URL(url)
  const pool = new Pool(origin)
  return async (path, type, body) => {
    const headers = { authorization: `Token ${token}`, 'content-type': type }
    const response = await pool.request({
      method: 'POST',
      path: pathname.replace(/\/$/, '') + path,
      headers,
      body,
    })
    if (response.statusCode >= 300) throw new Error(await response.body.text())
    return response.body
  }
}

async function drain(body: AsyncIterable<Buffer>): Promise<undefined> {
  let size = 0
  for await (const chunk of body) size += chunk.length
  if (size === 0) throw new Error('The response was empty.')
}

function toLine({ tags, fields }: Shape, sample: Sample): string {
  const series = tags.map((name) => `,${name}=${String(sample[name]).replace(/[, =]/g, '\\$&')}`).join('')
  const values = Object.entries(fields).map(
    ([name, kind]) => `${name}=${JSON.stringify(sample[name])}${kind === 'integer' ? 'i' : ''}`,
  )
  return `${MEASUREMENT}${series} ${values.join(',')} ${sample.time.getTime()}000000`
}

function postReady(job: Job, concurrency: number): Run {
  const post = poster(job)
  const shape = SHAPES[job.shape]
  const bodies = batches(samples(shape, job.points)).map((batch) =>
    Buffer.from(batch.map((sample) => toLine(shape, sample)).join('\n')),
  )
  return async (bucket) => {
    const queue = bodies.values()
    const lane = async (): Promise<void> => {
      for (const body of queue)
        await (await post(`/api/v2/write?org=${job.org}&bucket=${bucket}`, 'text/plain', body)).dump()
    }
    await Promise.all(Array.from({ length: concurrency }, lane))
    return undefined
  }
}

function influxql(job: Job): Run {
  const post = poster(job)
  const q = encodeURIComponent(selectQuery(SHAPES[job.shape]))
  return async (bucket) =>
    drain(
      await post('/query', 'application/x-www-form-urlencoded', `db=${bucket}&epoch=ns&chunked=true&q=${q}`),
    )
}

export const sides: Record<string, (job: Job) => Run> = {
  flux(job) {
    const post = poster(job)
    return async (bucket) =>
      drain(await post(`/api/v2/query?org=${job.org}`, 'application/vnd.flux', pivotQuery(bucket)))
  },
  influxql,
  /** Reads nothing: only makes and keeps the objects that an array of entities is. */
  objects({ shape, points }) {
    const { model, sample } = SHAPES[shape]
    const Class = model as new () => Sample
    const { host, region }: Sample = sample(0)
    return () => {
      const entities = new Array<Sample>(points)
      for (let index = 0; index < points; index++) {
        const entity = (entities[index] = new Class())
        entity.host = host!
        entity.region = region!
        entity.load = index + 0.25
        entity.temp = index + 0.5
        entity.requests = index
        entity.time = new Date(ORIGIN + index)
      }
      return Promise.resolve(entities)
    }
  },
  save: (job) => postReady(job, 1),
  saveFourAtOnce: (job) => postReady(job, 4),
  smallFind: (job) => repeated(job, influxql(job)),
  smallSave: (job) => repeated(job, postReady(job, 1)),
}
