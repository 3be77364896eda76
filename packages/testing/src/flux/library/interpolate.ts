import { invalid, unsupported } from '../errors.js'
import { checkLimit } from '../limits.js'
import { pipe } from '../plan/step.js'
import { eachTable } from '../tables/merge.js'
import { buffersOf, cellsOf, type Column, type Table, withColumn } from '../tables/table.js'
import { rejectKeyColumn, requireColumn, timesOf } from './checks.js'
import { type Definitions, streaming } from './define.js'

function pointColumns(table: Table): [time: Column, value: Column] {
  const loose = table.columns.find(({ name, inKey }) => !inKey && name !== '_time' && name !== '_value')
  if (loose) throw invalid(`interpolate.linear requires column "${loose.name}" to be in group key`)
  const time = requireColumn(table, '_time', '_time column does not exist')
  const value = requireColumn(table, '_value', '_value column does not exist')
  if (value.type !== 'float') throw invalid(`cannot interpolate ${value.type} values; expected float values`)
  for (const column of [time, value]) rejectKeyColumn(column, 'interpolating')
  return [time, value]
}

/** Adds a row at each multiple of `every` between two rows. */
function interpolate(table: Table, every: bigint): Table {
  const [time, value] = pointColumns(table)
  const levels = cellsOf(value, table.length)
  // The server does not interpolate after a single-row buffer until it has seen a longer buffer.
  const beginning = buffersOf(table).find(([start, stop]) => stop - start > 1)?.[0] ?? table.length
  const times: bigint[] = []
  const values: number[] = []
  for (const [row, stop] of timesOf(table, time).entries()) {
    const level = levels[row] as number | null
    if (stop === null || level === null) {
      throw invalid(`null ${stop === null ? '_time' : '_value'} found during linear interpolation`)
    }
    const [start, from] = row > beginning ? [times.at(-1)!, values.at(-1)!] : [stop, level]
    if (start < 0n) throw unsupported('interpolate.linear() before 1970')
    const slope = (level - from) / Number(stop - start)
    for (let at = (start / every + 1n) * every; at < stop; at += every) {
      checkLimit('windows', times.push(at))
      values.push(from + slope * Number(at - start))
    }
    times.push(stop)
    values.push(level)
  }
  return {
    ...withColumn(withColumn(table, { ...time, cells: times }), { ...value, cells: values }),
    length: times.length,
  }
}

const POINTS = 'stream[{T with _time: time, _value: float}]'

export const INTERPOLATE: Definitions = {
  linear: streaming(`(<-tables: ${POINTS}, every: duration) => ${POINTS}`, (call) => {
    const { months, nanoseconds } = call.duration('every')
    if (months !== 0 || nanoseconds <= 0n)
      throw unsupported('interpolate.linear() at months, or at no interval')
    return pipe(call.site, call.input, (tables) =>
      eachTable('linear', tables, (table) => interpolate(table, nanoseconds)),
    )
  }),
}
