// The packages experimental and experimental/aggregate.

import { quote } from '../../go/strings.js'
import { invalid } from '../errors.js'
import type { Site } from '../language/runtime.js'
import { Fields, type FluxFunction, type Value } from '../language/values.js'
import { pipe, Pipeline, type Step } from '../plan/step.js'
import { regroup } from '../tables/group-key.js'
import { mergeByKey, wholeTables } from '../tables/merge.js'
import type { Table } from '../tables/table.js'
import { PIPE } from '../types/type.js'
import { basicAggregate, ONE_SECOND } from './aggregates.js'
import { requireColumn } from './checks.js'
import { DATE } from './date.js'
import { type Call, type Definition, type Definitions, newRows, sameRows } from './define.js'
import { group } from './groups.js'
import { SUCCESSIVE } from './successive.js'
import { WINDOWS } from './windows.js'

/** Adds columns to the group key. Unlike `group`, it drops empty tables and fails on an unknown column. */
function extendKey(site: Site, input: Step, names: readonly string[]): Step {
  function split(table: Table): Table[] {
    for (const name of names) requireColumn(table, name, `unknown column ${quote(name)}`)
    if (table.length === 0) return []
    // The new key is read from the rows.
    const columns = table.columns.map((column) => ({ ...column, nullInKey: false }))
    return regroup({ ...table, columns }, ({ name, inKey }) => inKey || names.includes(name), true)
  }
  return pipe(site, input, (tables) =>
    mergeByKey([...wholeTables(tables)].flatMap(split)).map((table) => ({ ...table, breaks: undefined })),
  )
}

/** Pipes into another function of the library, as a script would. */
function through({ value }: Definition, site: Site, input: Step, args: Record<string, Value>): Step {
  return ((value as FluxFunction).call(Fields.of({ [PIPE]: new Pipeline(input), ...args }), site) as Pipeline)
    .step
}

/** The mean rate of each series in each window, summed over each group. */
function rate(call: Call): Step {
  const { site } = call
  const columns = call.strings('groupColumns', [])
  const sumOfMeans = newRows('column: string', ({ input }) => {
    const grouped = group(site, basicAggregate(site, input, 'mean', '_value'), columns)
    return basicAggregate(site, extendKey(site, grouped, ['_start', '_stop']), 'sum', '_value')
  })
  const unit = call.duration('unit', ONE_SECOND)
  const rates = through(SUCCESSIVE.derivative!, site, call.input, { nonNegative: true, unit })
  return through(WINDOWS.aggregateWindow!, site, rates, {
    every: call.duration('every'),
    fn: sumOfMeans.value,
  })
}

export const EXPERIMENTAL: Definitions = {
  group: sameRows('mode: string, columns: [string]', (call) => {
    const mode = call.string('mode')
    if (mode !== 'extend')
      throw invalid(`invalid group mode ${quote(mode)}; experimental.group requires mode "extend"`)
    return extendKey(call.site, call.input, call.strings('columns'))
  }),
  addDuration: DATE.add!,
  subDuration: DATE.sub!,
}

export const EXPERIMENTAL_AGGREGATE: Definitions = {
  rate: newRows('every: duration, ?groupColumns: [string], ?unit: duration', rate),
}
