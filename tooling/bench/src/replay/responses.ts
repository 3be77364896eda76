// The responses that InfluxDB 2.9 gives for a shape's points, written out once so that replaying costs nothing.
import { MEASUREMENT, ORIGIN, type Sample, type Shape, type Value } from '../shapes.js'

const FLUX_TYPES = { float: 'double', integer: 'long', string: 'string' }
const CHUNK_ROWS = 10_000

const rfc3339 = (time: Date): string => time.toISOString().replace(/\.?0*Z$/, 'Z')

function csvCell(value: Value): string {
  const text = String(value)
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** Pivoted annotated CSV, with a table for each series. */
export function fluxResponse(shape: Shape, rows: readonly Sample[]): Buffer {
  const fields = Object.keys(shape.fields)
  const time = 'dateTime:RFC3339'
  const lines = [
    [
      '#datatype,string,long',
      time,
      time,
      time,
      'string',
      ...shape.tags.map(() => 'string'),
      ...Object.values(shape.fields).map((kind) => FLUX_TYPES[kind]),
    ],
    [
      '#group,false,false,true,true,false,true',
      ...shape.tags.map(() => 'true'),
      ...fields.map(() => 'false'),
    ],
    ['#default,_result,,,,,', ...[...shape.tags, ...fields].map(() => '')],
    [',result,table,_start,_stop,_time,_measurement', ...shape.tags, ...fields],
  ].map((cells) => cells.join(','))
  const range = `${rfc3339(new Date(ORIGIN))},${rfc3339(new Date(ORIGIN + 86_400_000))}`
  for (let table = 0; table < shape.series; table++) {
    for (let index = table; index < rows.length; index += shape.series) {
      const row = rows[index]!
      const cells = [...shape.tags, ...fields].map((name) => csvCell(row[name] as Value))
      lines.push(`,,${table},${range},${rfc3339(row.time)},${MEASUREMENT},${cells.join(',')}`)
    }
  }
  return Buffer.from(`${lines.join('\r\n')}\r\n\r\n`)
}

/** The JSON of `/query`, in the form that the client asked for. */
export function influxQlResponse(
  shape: Shape,
  rows: readonly Sample[],
  form: { chunked: boolean; epoch: boolean },
): Buffer {
  const columns = [...Object.keys(shape.fields), ...shape.tags]
  const size = form.chunked ? CHUNK_ROWS : rows.length
  const documents: string[] = []
  for (let start = 0; start < rows.length; start += size) {
    const values = rows.slice(start, start + size).map((row) => {
      const time = form.epoch ? `${row.time.getTime()}000000` : `"${rfc3339(row.time)}"`
      return `[${time},${JSON.stringify(columns.map((name) => row[name])).slice(1)}`
    })
    const partial = start + size < rows.length ? ',"partial":true' : ''
    const series = `{"name":"${MEASUREMENT}","columns":${JSON.stringify(['time', ...columns])},"values":[${values.join(',')}]${partial}}`
    documents.push(`{"results":[{"statement_id":0,"series":[${series}]${partial}}]}\n`)
  }
  return Buffer.from(documents.join(''))
}

/** The chunks of `/query` for `GROUP BY *`: one series after another. They are made as they are read. */
export function* seriesChunks(shape: Shape, points: number): Generator<string> {
  const fields = Object.keys(shape.fields)
  const perSeries = points / shape.series
  for (let series = 0; series < shape.series; series++) {
    const first = shape.sample(series)
    const tags = Object.fromEntries(shape.tags.map((name) => [name, first[name]]))
    const head = JSON.stringify({ name: MEASUREMENT, tags, columns: ['time', ...fields] }).slice(0, -1)
    for (let start = 0; start < perSeries; start += CHUNK_ROWS) {
      const values = Array.from({ length: Math.min(CHUNK_ROWS, perSeries - start) }, (_, offset) => {
        const row = shape.sample((start + offset) * shape.series + series)
        return `[${row.time.getTime()}000000,${JSON.stringify(fields.map((name) => row[name])).slice(1)}`
      })
      const partial = series + 1 < shape.series || start + CHUNK_ROWS < perSeries ? ',"partial":true' : ''
      yield `{"results":[{"statement_id":0,"series":[${head},"values":[${values.join(',')}]}]${partial}}]}\n`
    }
  }
}
