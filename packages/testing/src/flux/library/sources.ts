import { seesBucket } from '../../storage/permissions.js'
import { compareStrings } from '../../go/strings.js'
import { invalid, unsupported } from '../errors.js'
import { RowFunction } from './row-function.js'
import type { Site } from '../language/runtime.js'
import { Fields, FluxRecord, isNull, typeName, type Value } from '../language/values.js'
import { tablesOf } from '../plan/execute.js'
import { pipe, Pipeline, type Step } from '../plan/step.js'
import type { BucketName } from '../storage/request.js'
import {
  cellsOf,
  type Column,
  dataColumn,
  findColumn,
  keyColumn,
  keyOf,
  type Table,
} from '../tables/table.js'
import { isColumnType, Row, toCell, toValue } from '../tables/values.js'
import { builtin, type Call, type Definitions, sameRows, streaming } from './define.js'
import { optimize } from './optimize.js'

export function source(site: Site, tables: () => Table[]): Step {
  site.runtime.spend('steps')
  return { site, inputs: [], run: tables }
}

export function bucketName(call: Call): BucketName {
  if (call.has('bucket') && call.has('bucketID')) throw invalid('must specify only one of bucket or bucketID')
  if (call.has('bucket')) return { name: call.string('bucket') }
  if (call.has('bucketID')) return { id: call.string('bucketID') }
  throw invalid('must specify bucket or bucketID')
}

/** It never runs by itself: the planner merges it with a `range`, or rejects the query. */
export function from(site: Site, bucket: BucketName): Step {
  return { ...source(site, () => []), shape: { kind: 'from', bucket } }
}

function columnOfRows(name: string, rows: readonly FluxRecord[]): Column {
  const values = rows.map((row) => row.get(name))
  if (isNull(values[0])) throw unsupported('a null in the first row of array.from()')
  const type = typeName(values[0])
  if (!isColumnType(type)) throw invalid(`cannot represent the type ${type} as column data`)
  const cells = values.map((value) => toCell(type, value))
  if (cells.includes(undefined))
    throw unsupported(`values of several types in the column "${name}" of array.from()`)
  return dataColumn(name, type, cells as Column['cells'])
}

export const ARRAY_FROM = streaming('(<-rows: [A]) => stream[A]', (call) => {
  const rows = call.array('rows').filter((row) => row instanceof FluxRecord)
  const [first] = rows
  if (!first) throw invalid('rows must be non-empty')
  return source(call.site, () => [
    { columns: first.names().map((name) => columnOfRows(name, rows)), length: rows.length },
  ])
})

function bucketTable({ runtime }: Site): Table {
  const { instance, orgID, auth } = runtime.host
  const buckets = [...instance.state.buckets.values()]
    .filter((bucket) => bucket.orgID === orgID && seesBucket(auth, bucket))
    .sort((left, right) => compareStrings(left.name, right.name))
  const names = buckets.map(({ name }) => name)
  const ids = buckets.map(({ id }) => id)
  const retentions = buckets.map(({ retentionSeconds }) => BigInt(retentionSeconds) * 1_000_000_000n)
  const columns = [
    dataColumn('name', 'string', names),
    dataColumn('id', 'string', ids),
    keyColumn('organizationID', 'string', orgID),
    dataColumn('retentionPolicy', 'string', ''),
    dataColumn('retentionPeriod', 'int', retentions),
  ]
  return { columns, length: buckets.length }
}

/** The first table whose group key passes the function `fn`. */
function findTable(call: Call): Table | undefined {
  const test = new RowFunction(call.closure('fn'))
  return tablesOf(call.input, optimize).find(
    (table) => test.prepare({ columns: keyOf(table), length: 1 }).at(0) === true,
  )
}

function findColumnValues(call: Call): Value[] {
  const table = findTable(call)
  const column = table && findColumn(table, call.string('column'))
  return column ? cellsOf(column, table.length).map((cell) => toValue(column.type, cell)) : []
}

function findRecord(call: Call): FluxRecord {
  const [table, row] = [findTable(call), call.int('idx')]
  if (table?.breaks?.length)
    throw unsupported('findRecord() on a table that the server holds in several buffers')
  if (!table || row < 0 || row >= table.length) return Fields.of({})
  const record = Row.reader(table.columns)(row)
  return new Fields(
    record.names(),
    record.names().map((name) => record.get(name)),
  )
}

export const SOURCES: Definitions = {
  from: streaming(
    '(?bucket: string, ?bucketID: string) => stream[{B with _measurement: string, _field: string, _time: time, _value: A}]',
    (call) => from(call.site, bucketName(call)),
  ),
  buckets: streaming(
    '() => stream[{name: string, id: string, organizationID: string, retentionPolicy: string, retentionPeriod: int}]',
    ({ site }) => source(site, () => [bucketTable(site)]),
  ),
  yield: sameRows('?name: string', (call) => {
    const step = pipe(call.site, call.input, (tables) => tables, {
      kind: 'yield',
      name: call.string('name', '_result'),
    })
    call.runtime.outputs.add(new Pipeline(step))
    return step
  }),
  findColumn: builtin('(<-tables: stream[A], fn: (key: B) => bool, column: string) => [C]', findColumnValues),
  findRecord: builtin('(<-tables: stream[A], fn: (key: B) => bool, idx: int) => A', findRecord),
}
