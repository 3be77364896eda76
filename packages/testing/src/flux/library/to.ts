import type { ParsedField } from '@influx-orm/core/internal/line-protocol'
import { MAX_TIME, MIN_TIME } from '@influx-orm/core/internal/time'
import { getOrCreate } from '@influx-orm/core/internal/util'
import { ApiError } from '../../api-error.js'
import { quote } from '../../go/strings.js'
import { allows, bucketResource } from '../../storage/permissions.js'
import type { Bucket } from '../../storage/state.js'
import { type Point, type SeriesName, seriesName, writePoints } from '../../storage/write.js'
import { internal, invalid, unsupported } from '../errors.js'
import type { Closure } from '../language/compile.js'
import { asRecord, RowFunction } from './row-function.js'
import { Fields, type FluxRecord, isNull, Time, typeName, Unsigned, type Value } from '../language/values.js'
import { pipe, Pipeline, type Step } from '../plan/step.js'
import { bucketOf } from '../storage/request.js'
import * as ast from '../syntax/ast.js'
import { cellAt, type Column, type ColumnType, keepRows, rowsWhere, type Table } from '../tables/table.js'
import { toValue } from '../tables/values.js'
import { requireColumn } from './checks.js'
import { type Call, sameRows } from './define.js'
import { bucketName } from './sources.js'

function toField(key: string, value: Value): ParsedField[] {
  if (isNull(value)) return []
  if (typeof value === 'number') return Number.isFinite(value) ? [{ key, type: 'float', value }] : []
  if (typeof value === 'bigint') return [{ key, type: 'integer', value }]
  if (typeof value === 'string') return [{ key, type: 'string', value }]
  if (typeof value === 'boolean') return [{ key, type: 'boolean', value }]
  if (value instanceof Unsigned) return [{ key, type: 'unsigned', value: value.value }]
  if (value instanceof Time) return [{ key, type: 'integer', value: value.value }]
  throw internal(`unsupported field type ${typeName(value)}`)
}

function columnsRead({ node }: Closure): string[] {
  return ast.columnsRead(node.body, ast.nameOf(node.params[0]!.key))
}

function typedColumn(table: Table, name: string, type: ColumnType, complaint: string): Column {
  const column = requireColumn(table, name, complaint)
  if (column.type !== type) throw invalid(`column ${name} of type ${column.type} is not of type ${type}`)
  return column
}

function usualField(table: Table, row: number): FluxRecord {
  const field = cellAt(requireColumn(table, '_field', 'table has no _field column'), row)
  const value = requireColumn(table, '_value', 'table has no _value column')
  if (typeof field !== 'string' || field === '') throw unsupported('to() with a _field that is not a name')
  return new Fields([field], [toValue(value.type, cellAt(value, row))])
}

/** Turns the rows of each table into points. It returns the rows that have a time. */
function pointMaker(call: Call): (table: Table, points: Point[]) => Table {
  const timeName = call.string('timeColumn', '_time')
  const measurementName = call.string('measurementColumn', '_measurement')
  const chosenTags = call.has('tagColumns') ? call.strings('tagColumns') : undefined
  const fieldFn = call.has('fieldFn') ? call.closure('fieldFn') : undefined
  const fieldsOf = fieldFn && new RowFunction(fieldFn)
  const notTags = ['_value', '_field', '_measurement', ...(fieldFn ? columnsRead(fieldFn) : [])]
  const known = new Map<string, SeriesName>()

  return (table, points) => {
    const measurement = typedColumn(
      table,
      measurementName,
      'string',
      `no column with label ${measurementName} exists`,
    )
    const time = typedColumn(table, timeName, 'time', 'no time column detected')
    const tags = table.columns
      .filter((column) => column !== measurement && column !== time)
      .filter(
        ({ name, type }) => chosenTags?.includes(name) ?? (type === 'string' && !notTags.includes(name)),
      )
    const prepared = fieldsOf?.prepare(table)
    const timed = rowsWhere(table, (row) => cellAt(time, row) !== null)
    for (const row of timed) {
      if (tags.some(({ type }) => type !== 'string')) throw invalid('invalid type for tag column')
      const record = prepared ? asRecord(prepared.at(row)) : usualField(table, row)
      const fields = record.names().flatMap((name) => toField(name, record.get(name)))
      if (fields.length === 0) continue
      const name = (cellAt(measurement, row) ?? '') as string
      const pairs = tags
        .map((tag) => [tag.name, (cellAt(tag, row) ?? '') as string] as const)
        .filter((pair) => pair[1])
      const series = getOrCreate(known, JSON.stringify([name, pairs]), () => checkedSeries(name, pairs))
      const at = cellAt(time, row) as bigint
      if (at < MIN_TIME || at > MAX_TIME) throw unsupported('to() with a time that cannot be stored')
      points.push({ series, fields, time: at })
    }
    return keepRows(table, timed)
  }
}

function checkedSeries(measurement: string, tags: SeriesName['tags']): SeriesName {
  const isReserved = tags.some(([key]) => ['time', '_field', '_measurement'].includes(key))
  if (measurement === '' || isReserved || /["=]/.test(measurement) || /\\/.test(measurement + tags.join())) {
    throw unsupported(
      `to() with a name or tag in the measurement ${quote(measurement)} that is not stored as it is`,
    )
  }
  return seriesName(measurement, tags)
}

function target(call: Call): () => Bucket {
  const wanted = bucketName(call)
  const { host } = call.runtime
  return () => {
    const orgs = [...host.instance.state.orgs.values()]
    const named = call.has('org') ? orgs.find(({ name }) => name === call.string('org')) : undefined
    if (call.has('org') && !named)
      throw new ApiError('not found', `could not find org ${quote(call.string('org'))}`)
    if ((named?.id ?? call.string('orgID', host.orgID)) !== host.orgID) {
      throw invalid('host must be specified when writing points to another org')
    }
    const bucket = bucketOf(host, wanted)
    if (!allows(host.auth, 'write', bucketResource(bucket)))
      throw new ApiError('forbidden', 'user not authorized to write')
    return bucket
  }
}

function to(call: Call): Step {
  if (call.has('org') && call.has('orgID'))
    throw invalid('cannot provide both `org` and `orgID` parameters to the `to` function')
  const bucket = target(call)
  const addPoints = pointMaker(call)
  function* write(tables: Iterable<Table>): Generator<Table> {
    const points: Point[] = []
    let failure: string | undefined
    try {
      for (const table of tables) yield addPoints(table, points)
    } finally {
      failure = writePoints(bucket(), points, call.runtime.host.instance.now())
    }
    if (failure) throw internal(failure)
  }
  const step = { ...pipe(call.site, call.input, write, { kind: 'to' }), check: () => void bucket() }
  call.runtime.outputs.add(new Pipeline(step))
  return step
}

export const TO = sameRows(
  '?bucket: string, ?bucketID: string, ?org: string, ?orgID: string, ?timeColumn: string, ' +
    '?measurementColumn: string, ?tagColumns: [string], ?fieldFn: (r: A) => B',
  to,
)
