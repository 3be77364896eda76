import { flux, type FluxFragment } from '@influx-orm/core'
import { fluxRange, type Span } from '@influx-orm/core/internal'
import type { FieldColumn } from '../../model/description.js'
import { mapTests, testsOf, type Predicate, type StoredValue, type Test } from '../../query/condition.js'
import type { Location, Scan } from '../dialect.js'
import { fieldFilter, isField, pipe, storageFilter } from './source.js'
import { ESCAPE_VALUES, escaped } from './strings.js'

function withEscapedValues(test: Test): Test {
  if (test.column.role === 'tag' || test.kind === 'matches') return test
  const escape = (value: StoredValue): StoredValue => (typeof value === 'string' ? escaped(value) : value)
  if ('values' in test) return { ...test, values: test.values.map(escape) }
  return 'value' in test ? { ...test, value: escape(test.value) } : test
}

/** The condition that a row holds a string, or `undefined` if none of these fields can. */
function isString(fields: Scan['fields']): FluxFragment | undefined {
  if (fields === 'all' || fields.some(({ type }) => type === undefined))
    return flux`${flux.import('types')}.isType(v: r._value, type: "string")`
  const names = fields.flatMap(({ name, type }) => (type === 'string' ? [name] : []))
  return names.length === 0 ? undefined : isField(names)
}

/** Escapes the strings among the rows of these fields. */
export function escapeStrings(stream: FluxFragment, fields: Scan['fields']): FluxFragment {
  const condition = isString(fields)
  if (!condition) return stream
  // drop() hides the type of _value from the type checker, which would take every value for a string.
  const untyped = flux`drop(fn: (column) => false)`
  const others = flux`tables |> filter(fn: (r) => not ${condition}) |> ${untyped}`
  const strings = flux`tables |> filter(fn: (r) => ${condition}) |> ${untyped} |> ${ESCAPE_VALUES} |> ${untyped}`
  return pipe([stream, flux`((tables=<-) => union(tables: [${others}, ${strings}]))()`])
}

/** The values that a query reads from storage: those of the fields that it wants or tests. */
export class StoredValues {
  readonly fields: Scan['fields']
  /** What storage can do. */
  readonly filter: FluxFragment
  /** The conditions on fields, for rows that were escaped and pivoted. Empty if there are none. */
  readonly afterPivot: FluxFragment[]

  constructor(
    private readonly location: Location,
    wanted: Scan['fields'],
    where: Predicate | undefined,
  ) {
    const tested = testsOf(where).flatMap(({ column }) => (column.role === 'field' ? [column] : []))
    const byName = (fields: FieldColumn[]): FieldColumn[] => [
      ...new Map(fields.map((field) => [field.name, field])).values(),
    ]
    this.fields = wanted === 'all' ? wanted : byName([...wanted, ...tested])
    const names = this.fields === 'all' ? this.fields : this.fields.map(({ name }) => name)
    this.filter = storageFilter(location.measurement, names, where)
    this.afterPivot = fieldFilter(where && (mapTests(where, withEscapedValues) as Predicate))
  }

  /** One table for each series and field. */
  in(span: Span): FluxFragment {
    return pipe([fluxRange(this.location.bucket, span), this.filter])
  }
}
