import { MEASUREMENT, type Shape } from '../shapes.js'

export function pivotQuery(bucket: string): string {
  return `from(bucket: "${bucket}") |> range(start: 0) |> filter(fn: (r) => r._measurement == "${MEASUREMENT}")
    |> pivot(rowKey: ["_time"], columnKey: ["_field"], valueColumn: "_value")`
}

export function selectQuery({ fields, tags }: Shape): string {
  return `SELECT ${[...Object.keys(fields), ...tags].map((name) => `"${name}"`).join(', ')} FROM "${MEASUREMENT}"`
}
