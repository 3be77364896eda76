import { flux, instant, UnsupportedError, type FluxFragment } from '@influx-orm/core'
import { MAX_TIME, MIN_TIME } from '@influx-orm/core/internal'
import {
  conjuncts,
  fold,
  isJunction,
  junction,
  testsOf,
  type Operator,
  type Predicate,
  type Test,
} from '../../query/condition.js'
import type { Scope } from '../../query/scope.js'
import type { Location } from '../dialect.js'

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

/** Refuses stored names that Flux would confuse with its own columns. */
export function checkNames(names: Iterable<string>): void {
  for (const name of names) {
    if (OWN_COLUMNS.includes(name))
      throw new UnsupportedError(`Flux cannot read a tag or field named "${name}". Use the influxql dialect.`)
  }
}

// A missing tag compares in one way in storage and in another after it, so each test says what it means.
function test({ kind, column, value }: Test): FluxFragment {
  if (column.role === 'tag' && column.name === '$') {
    throw new UnsupportedError(
      'Storage takes "$" in a Flux filter for the field\'s value. Use the influxql dialect.',
    )
  }
  const reference = flux`r[${column.name}]`
  const comparison = flux`${reference} ${flux.raw(SYMBOLS[kind])} ${value}`
  if (column.role === 'field') return flux`(exists ${reference} and ${comparison})`
  if (value === '') return kind === 'eq' ? flux`not exists ${reference}` : flux`exists ${reference}`
  if (kind === 'ne') return flux`(not exists ${reference} or ${comparison})`
  return kind === 'matches' ? flux`(exists ${reference} and ${comparison})` : comparison
}

function any(kind: 'and' | 'or', parts: FluxFragment[]): FluxFragment {
  return flux`(${flux.join(parts, ` ${kind} `)})`
}

function filter(predicate: Predicate | boolean): FluxFragment[] {
  return typeof predicate === 'boolean' ? [] : [flux`filter(fn: (r) => ${fold(predicate, test, any)})`]
}

/** The most that the tags alone can say: a test of a field counts as true. */
function onTags(predicate: Predicate): Predicate | boolean {
  return isJunction(predicate)
    ? junction(predicate.kind, predicate.parts.map(onTags))
    : predicate.column.role === 'field' || predicate
}

/** A scope as two runs of steps, with room for a pivot between them. */
export interface Source {
  /** All that storage can do. */
  readonly stored: FluxFragment[]
  /** The conditions on fields, which need whole entities. Empty if there are none. */
  readonly afterPivot: FluxFragment[]
}

/** The steps that read these fields, or all, of the entities in a scope. */
export function source(
  { bucket, measurement }: Location,
  scope: Scope,
  fields: readonly string[] | undefined,
): Source {
  const { start = MIN_TIME, stop = MAX_TIME, where } = scope
  const tests = where ? testsOf(where) : []
  const tested = tests.filter(({ column }) => column.role === 'field').map(({ column }) => column.name)
  checkNames([...(fields ?? []), ...tests.map(({ column }) => column.name)])
  const wanted = fields && [...new Set([...fields, ...tested])].map((name) => flux`r._field == ${name}`)
  const onFields = conjuncts(where).filter((part) =>
    testsOf(part).some(({ column }) => column.role === 'field'),
  )
  return {
    stored: [
      flux`from(bucket: ${bucket})`,
      flux`range(start: ${instant(start)}, stop: ${instant(stop)})`,
      flux`filter(fn: (r) => r._measurement == ${measurement}${wanted ? flux` and ${any('or', wanted)}` : flux``})`,
      ...filter(where ? onTags(where) : true),
    ],
    afterPivot: filter(junction('and', onFields)),
  }
}
