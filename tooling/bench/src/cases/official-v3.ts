// The official client of InfluxDB 3, and plain HTTP. Their rows stay plain objects, which saves them work.
import { InfluxDBClient } from '@influxdata/influxdb3-client'
import { Pool } from 'undici'
import { repeated, type Job, type Run } from './job.js'
import { EVERYTHING, smallQuery } from './queries-v3.js'

function query({ url, token, points }: Job, text: string): Run {
  const client = new InfluxDBClient({ host: url, token })
  return async (bucket, check = true) => {
    const kept = []
    let count = 0
    for await (const row of client.query(text, bucket)) {
      if (check) kept.push({ ...row, time: new Date(row.time as number) })
      count++
    }
    if (count !== points) throw new Error(`Streamed ${count} rows.`)
    return kept
  }
}

export const sides: Record<string, (job: Job) => Run> = {
  flight: (job) => query(job, EVERYTHING),
  smallFind: (job) => repeated(job, query(job, smallQuery(job))),
  smallFindOverHttp(job) {
    const pool = new Pool(job.url)
    const headers = { authorization: `Bearer ${job.token}`, 'content-type': 'application/json' }
    const q = smallQuery(job)
    return repeated(job, async (db) => {
      const body = JSON.stringify({ db, q })
      const response = await pool.request({ method: 'POST', path: '/api/v3/query_sql', headers, body })
      const rows = (await response.body.json()) as { time: string }[]
      return rows.map((row) => ({ ...row, time: new Date(`${row.time}Z`) }))
    })
  },
}
