import { QueryError } from '@influx-orm/core'
import { sqlStatement } from '@influx-orm/core/internal/query'
import type { Span } from '@influx-orm/core/internal/time'
import { invalid } from '@influx-orm/core/internal/util'
import { plannerFor } from '../../hydration/table.js'
import { ordersTag, testsOf, valuesOf } from '../../query/condition.js'
import { MAX_TERMS_ON_3, type CompiledQuery, type Dialect, type Source } from '../dialect.js'
import { TableColumns } from './columns.js'
import { scanSelect, summarySelect, type Select, type SelectBuilder } from './select.js'

const MAX_VALUES = 10_000

function isStale(error: unknown): boolean {
  return error instanceof QueryError && /No field named|table '.*' not found/.test(error.message)
}

function compiled(source: Source, build: SelectBuilder): CompiledQuery {
  const { connection, bucket, measurement, options } = source
  /** Fetched at most once, however many pieces are read. */
  let current: TableColumns | undefined

  async function selectFor(span: Span, signal?: AbortSignal): Promise<Select | undefined> {
    const remembered = current ? undefined : TableColumns.remembered(source)
    const select = remembered && build(measurement, remembered, span)
    if (remembered && !remembered.reliesOnAbsence) return select
    return build(measurement, (current ??= await TableColumns.fetch(source, signal)), span)
  }

  return {
    async explain(span) {
      const select = await selectFor(span)
      return select && { dialect: 'sql', ...select.query.compile() }
    },
    async *read(span, createPlanner, signal) {
      for (;;) {
        const select = await selectFor(span, signal)
        if (!select) return
        const statement = sqlStatement(connection, select.query, { bucket, ...options }, select.columns)
        try {
          return yield* statement.read(() => plannerFor(createPlanner(), () => select.layout), signal)
        } catch (error) {
          // The table was dropped since its columns were fetched.
          if (current || !isStale(error)) throw error
          current = await TableColumns.fetch(source, signal)
        }
      }
    },
  }
}

/** SQL, the language of InfluxDB 3. */
export const sqlDialect: Dialect = {
  name: 'sql',
  partials: ['count', 'entities', 'sum', 'mean', 'stddev', 'min', 'max', 'first', 'last'],
  combinesAggregates: true,
  canTest(_, where) {
    const tests = testsOf(where)
    const count = tests.reduce((total, test) => total + valuesOf(test).length, 0)
    if (count <= MAX_VALUES)
      return Promise.resolve((test) => tests.length <= MAX_TERMS_ON_3 && !ordersTag(test))
    throw invalid(
      'where',
      `has ${count} values, and the limit in SQL is ${MAX_VALUES}. Split the list over several queries.`,
    )
  },
  scan: (source, scan) => Promise.resolve(compiled(source, scanSelect(scan))),
  summarize: (source, summary) => Promise.resolve(compiled(source, summarySelect(summary))),
}
