import { type Closure, Compiler } from '../language/compile.js'
import { Duration, Time } from '../language/values.js'
import type { Step } from '../plan/step.js'
import type * as ast from '../syntax/ast.js'
import { distinct, keys } from './aggregates.js'
import { keep } from './columns.js'
import { type Call, type Definition, type Definitions, newRows, streaming } from './define.js'
import { group, pivot } from './groups.js'
import { filter, range } from './rows.js'
import { from } from './sources.js'

const THIRTY_DAYS_AGO = new Duration(-30n * 86_400_000_000_000n)
const PREDICATE =
  '?predicate: (r: {A with _time: time, _start: time, _stop: time, _measurement: string, _field: string}) => bool'
const MEASUREMENT = 'measurement: M'

/** The function `(r) => r._measurement == measurement`. */
function isMeasurement(call: Call): Closure {
  const row = { type: 'Identifier', name: 'r' } as const
  const body: ast.Binary = {
    type: 'BinaryExpression',
    operator: '==',
    left: { type: 'MemberExpression', object: row, property: { type: 'Identifier', name: '_measurement' } },
    right: { type: 'StringLiteral', value: call.string('measurement') },
  }
  const literal: ast.FunctionLiteral = { type: 'FunctionExpression', params: [{ key: row }], body }
  return new Compiler(call.runtime, 'script').compile(literal)(undefined) as Closure
}

/** The points that a call's bucket, range, and predicate or measurement select. */
function points(call: Call): Step {
  const { site } = call
  const start = call.has('start') ? call.value('start') : THIRTY_DAYS_AGO
  const stop = call.has('stop') ? call.value('stop') : new Time(call.runtime.requestTime)
  const all = range(site, from(site, { name: call.string('bucket') }), start, stop)
  if (call.has('measurement')) return filter(site, all, isMeasurement(call), false)
  return call.has('predicate') ? filter(site, all, call.closure('predicate'), false) : all
}

function listing(parameters: string, plan: (call: Call) => Step): Definition {
  return streaming(`(bucket: string, ${parameters}, ?start: S, ?stop: T) => stream[B]`, plan)
}

function tagValues(call: Call, tag = call.string('tag')): Step {
  return distinct(call.site, group(call.site, keep(call.site, points(call), [tag]), []), tag)
}

function tagKeys(call: Call): Step {
  return distinct(call.site, keep(call.site, keys(call.site, points(call), '_value'), ['_value']), '_value')
}

export const SCHEMA: Definitions = {
  fieldsAsCols: newRows('', ({ site, input }) =>
    pivot(site, input, { rowKey: ['_time'], columnKey: ['_field'], valueColumn: '_value' }),
  ),
  measurements: listing('', (call) => tagValues(call, '_measurement')),
  tagKeys: listing(PREDICATE, tagKeys),
  tagValues: listing(`tag: string, ${PREDICATE}`, tagValues),
  fieldKeys: listing(PREDICATE, (call) => tagValues(call, '_field')),
  measurementTagKeys: listing(MEASUREMENT, tagKeys),
  measurementTagValues: listing(`${MEASUREMENT}, tag: string`, tagValues),
  measurementFieldKeys: listing(MEASUREMENT, (call) => tagValues(call, '_field')),
}
