import { InfluxClient, type ClientOptions } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { ORIGIN, SHAPES } from '../shapes.js'
import { repeated, type Job, type Run } from './job.js'
import { iterate } from './ours.js'
import { EVERYTHING } from './queries-v3.js'

function repositoryOf({ url, token, shape }: Job, sqlTransport: ClientOptions['sqlTransport']) {
  let repository: Repository<object> | undefined
  return (bucket: string): Repository<object> =>
    (repository ??= new Repository(
      new InfluxClient({ url, token, bucket, sqlTransport }),
      SHAPES[shape].model,
    ))
}

function smallFind(job: Job, sqlTransport: ClientOptions['sqlTransport']): Run {
  const repository = repositoryOf(job, sqlTransport)
  return repeated(job, (bucket) =>
    repository(bucket).find({ range: { start: new Date(ORIGIN) }, limit: job.points }),
  )
}

export const sides: Record<string, (job: Job) => Run> = {
  flight(job) {
    const repository = repositoryOf(job, 'flight')
    return (bucket, check) => iterate(repository(bucket).sql(EVERYTHING), job, check)
  },
  smallFind: (job) => smallFind(job, 'flight'),
  smallFindOverHttp: (job) => smallFind(job, 'http'),
}
