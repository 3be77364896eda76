import type { Site } from '../language/runtime.js'
import type { Step } from './step.js'
import { dataColumn, type Table } from '../tables/table.js'
import { readGroups } from '../storage/read-groups.js'
import { tagKeys, tagValues } from '../storage/read-schema.js'
import { readWindows } from '../storage/read-windows.js'
import { bucketOf, type Read } from '../storage/request.js'
import { matchingSeries, seriesTable } from '../storage/series.js'

function listing(values: string[]): Table[] {
  return [{ columns: [dataColumn('_value', 'string', values)], length: values.length }]
}

export function readStep(site: Site, read: Read): Step {
  const { host } = site.runtime
  const { output, bounds } = read
  return {
    site,
    inputs: [],
    shape: { kind: 'read', read },
    bounds: () => bounds,
    check: () => void bucketOf(host, read.bucket),
    run() {
      const bucket = bucketOf(host, read.bucket)
      switch (output.kind) {
        case 'series':
          return matchingSeries(bucket, read).map((series) => seriesTable(series, bucket, bounds))
        case 'groups':
          return readGroups(matchingSeries(bucket, read), bucket, bounds, output)
        case 'windows':
          return readWindows(bucket, read, output)
        case 'tagKeys':
          return listing(tagKeys(bucket, read))
        case 'tagValues':
          return listing(tagValues(bucket, read, output.tag))
      }
    },
  }
}
