import { flux, UnsupportedError, type FluxFragment } from '@influx-orm/core'
import {
  conjuncts,
  fold,
  foldList,
  joinAsTree,
  junction,
  mapTests,
  ordersTag,
  testsOf,
  type Comparison,
  type Join,
  type Operator,
  type Predicate,
  type Test,
} from '../../query/condition.js'

const SYMBOLS: Readonly<Record<Operator | 'matches', string>> = {
  eq: '==',
  ne: '!=',
  gt: '>',
  gte: '>=',
  lt: '<',
  lte: '<=',
  matches: '=~',
}

const OWN_COLUMNS = ['_start', '_stop', '_time', '_value', '_field', '_measurement']

export const PIVOT = flux`pivot(rowKey: ["_time"], columnKey: ["_field"], valueColumn: "_value")`

/** Joins the steps of a pipeline. */
export function pipe(steps: readonly FluxFragment[]): FluxFragment {
  return flux.join(steps, '\n  |> ')
}

/** Rejects stored names that Flux would confuse with its own columns. */
export function checkNames(names: Iterable<string>): void {
  for (const name of names) {
    if (OWN_COLUMNS.includes(name))
      throw new UnsupportedError(`Flux cannot read a tag or field named "${name}". Use the influxql dialect.`)
  }
}

/** Whether Flux can say a test. Storage takes the tags `$` and `_name` for the value and the measurement. */
export function canExpress(test: Test): boolean {
  return !ordersTag(test) && (test.column.role === 'field' || !['$', '_name'].includes(test.column.name))
}

const join: Join<FluxFragment> = (kind, parts) => flux`(${flux.join(parts, ` ${kind} `)})`

// A missing tag compares in one way in storage and in another after it, so each test says what it means.
function comparison({ kind, column, value }: Comparison | (Test & { kind: 'matches' })): FluxFragment {
  const reference = flux`r[${column.name}]`
  const compared = flux`${reference} ${flux.raw(SYMBOLS[kind])} ${value}`
  if (column.role === 'field') return flux`(exists ${reference} and ${compared})`
  if (value === '') return kind === 'eq' ? flux`not exists ${reference}` : flux`exists ${reference}`
  if (kind === 'ne') return flux`(not exists ${reference} or ${compared})`
  return kind === 'matches' ? flux`(exists ${reference} and ${compared})` : compared
}

function test(test: Test): FluxFragment {
  if ('values' in test) return foldList(test, comparison, join)
  if ('value' in test) return comparison(test)
  return flux`${flux.raw(test.kind === 'missing' ? 'not exists' : 'exists')} r[${test.column.name}]`
}

/** The names of the fields that a query reads: those that it wants, and those that it tests. */
export function fieldsRead(wanted: readonly { name: string }[], where: Predicate | undefined): string[] {
  const tested = testsOf(where).flatMap(({ column }) => (column.role === 'field' ? [column] : []))
  return [...new Set([...wanted, ...tested].map(({ name }) => name))]
}

/** The filter of the values that storage is to read: those of a query's fields, in the series that may match. */
export function storageFilter(
  measurement: string,
  wanted: readonly { name: string }[] | 'all',
  where: Predicate | undefined,
): FluxFragment {
  const fields = wanted === 'all' ? [] : fieldsRead(wanted, where)
  checkNames([...fields, ...testsOf(where).map(({ column }) => column.name)])
  const conditions = [flux`r._measurement == ${measurement}`]
  if (wanted !== 'all')
    conditions.push(
      joinAsTree(
        'or',
        fields.map((name) => flux`r._field == ${name}`),
        join,
      ),
    )
  // The most that the tags alone can say: a test of a field counts as true.
  const onTags = where && mapTests(where, (part) => part.column.role === 'field' || part)
  if (typeof onTags === 'object') conditions.push(fold(onTags, test, join))
  return flux`filter(fn: (r) => ${flux.join(conditions, ' and ')})`
}

/** The filter of the conditions on fields, which need pivoted rows. Empty if there are none. */
export function fieldFilter(where: Predicate | undefined): FluxFragment[] {
  const onFields = conjuncts(where).filter((part) =>
    testsOf(part).some(({ column }) => column.role === 'field'),
  )
  const predicate = junction('and', onFields)
  return typeof predicate === 'boolean' ? [] : [flux`filter(fn: (r) => ${fold(predicate, test, join)})`]
}
