import type { InfluxClient, Point } from '@influx-orm/core'

export const POINTS = 1_000_000
const SERIES = 100
const START = Date.UTC(2024, 2, 12)

export function pointOf(n: number): Point {
  return { measurement: 'm', tags: { sensor: String(n % SERIES) }, fields: { n }, time: new Date(START + n) }
}

/** Reads every point back, and counts those that have their own value, series and time. */
export async function countIntact(client: InfluxClient): Promise<number> {
  const isIntact = new Uint8Array(POINTS)
  const query = 'SELECT n FROM m GROUP BY sensor'
  const result = client.influxql<{ n: number; sensor: string; time: Date }>(query, { timeout: '10m' })
  for await (const rows of result.batches()) {
    for (const { n, sensor, time } of rows) {
      if (sensor === String(n % SERIES) && time.getTime() === START + n) isIntact[n] = 1
    }
  }
  return isIntact.reduce((sum, flag) => sum + flag, 0)
}
