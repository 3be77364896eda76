import type { ColumnShape, TableShape } from '@influx-orm/core/internal/query'
import type { Layout } from '../hydration/table.js'

const FLUX_COLUMNS = ['_start', '_stop', '_time', '_measurement', '_field']

type IsTag = (column: ColumnShape) => boolean

function layoutOf(
  shape: TableShape,
  time: number,
  isData: (name: string, position: number) => boolean,
  isTag: IsTag,
): Layout {
  const tags = new Map<string, number | string>(Object.entries(shape.tags ?? {}))
  const fields = new Map<string, number>()
  shape.columns.forEach((column, position) => {
    if (position === time || !isData(column.name, position)) return
    if (!isTag(column)) fields.set(column.name, position)
    else if (!tags.get(column.name)) tags.set(column.name, position)
  })
  return { time, tags, fields }
}

/** The layout of InfluxQL's or SQL's rows, which have their columns' stored names and a `time`. */
export function plainLayout(shape: TableShape, isTag: IsTag): Layout {
  const time = shape.columns.findIndex(({ name }) => name === 'time')
  return layoutOf(shape, time, () => true, isTag)
}

/** The layout of Flux's rows, which begin with its own `result` and `table`. */
export function fluxLayout(shape: TableShape, isTag: IsTag, timeColumn = '_time'): Layout {
  const time = shape.columns.findIndex(({ name }) => name === timeColumn)
  return layoutOf(shape, time, (name, position) => position >= 2 && !FLUX_COLUMNS.includes(name), isTag)
}
