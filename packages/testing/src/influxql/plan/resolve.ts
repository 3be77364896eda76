import { NotSupported } from '../../api-error.js'
import { sortedSet } from '../../go/collections.js'
import type { FieldType } from '../../storage/state.js'
import { StatementError } from '../errors.js'
import { NUMERIC } from '../functions/definition.js'
import { FUNCTIONS } from '../functions/index.js'
import { measurementsOf, type ShardsOf } from '../sources.js'
import {
  type Call,
  type DataType,
  type Expr,
  type Field,
  findNode,
  mapChildren,
  type Ref,
} from '../syntax/ast.js'
import { print } from '../syntax/print.js'
import { fieldName, rankedBy } from './columns.js'
import type { Query } from './query.js'
import { compareRefs, prevailing, typeOf } from './types.js'

/** Names with which the server reads its index instead of a field. */
const SYSTEM_NAMES = ['_name', '_tagKey', '_tagValue', '_seriesKey', '_fieldKey']

/** The names that a query's sources offer. */
interface Schema {
  /** The fields that a wildcard stands for. */
  readonly fields: Map<string, DataType>
  readonly tags: Set<string>
  /** The type of each name when it is written out. */
  readonly types: Map<string, DataType>
}

function note(types: Map<string, DataType>, name: string, type: DataType): void {
  types.set(name, prevailing(types.get(name) ?? 'unknown', type))
}

export function tagNames(dimensions: readonly Expr[]): string[] {
  return dimensions.flatMap((dimension) => (dimension.kind === 'ref' ? dimension.name : []))
}

/** The type of a subquery's column. Seen from outside, a tag that is asked for as a field is still a tag. */
function columnType({ expr }: Field): DataType {
  const asTags = (node: Expr): Expr =>
    node.kind === 'ref' && node.type === 'field' ? { ...node, type: 'tag' } : mapChildren(node, asTags)
  return typeOf(asTags(expr))
}

function schemaOf(sources: Query['sources'], shardsOf: ShardsOf): Schema {
  const schema: Schema = { fields: new Map(), tags: new Set(), types: new Map() }
  for (const source of sources) {
    if (source.kind === 'query') {
      for (const field of source.fields) note(schema.fields, fieldName(field), columnType(field))
      for (const name of tagNames(source.dimensions)) schema.tags.add(name)
      // Of two columns with one name, the first counts.
      const columns = source.fields.flatMap((field) => [
        field,
        ...rankedBy(field.expr).map((expr) => ({ expr })),
      ])
      const firsts = new Map(columns.toReversed().map((field) => [fieldName(field), columnType(field)]))
      for (const [name, type] of firsts) note(schema.types, name, type)
      continue
    }
    for (const { fieldTypes, tagValues } of measurementsOf(source, shardsOf(source)).flatMap(
      ([, parts]) => parts,
    )) {
      for (const [name, type] of fieldTypes)
        for (const types of [schema.fields, schema.types]) note(types, name, type)
      for (const key of tagValues.keys()) schema.tags.add(key)
    }
  }
  for (const name of schema.tags) note(schema.types, name, 'tag')
  return schema
}

function withTypes(expr: Expr, schema: Schema): Expr {
  if (expr.kind !== 'ref') return mapChildren(expr, (child) => withTypes(child, schema))
  if (SYSTEM_NAMES.includes(expr.name)) throw new NotSupported(`the name ${expr.name} in InfluxQL`)
  if (expr.type !== 'unknown' && expr.type !== 'field') return expr
  const type = schema.types.get(expr.name) ?? 'unknown'
  return type === 'tag' && expr.type === 'field' ? expr : { ...expr, type }
}

function isPattern(expr: Expr): boolean {
  return expr.kind === 'wildcard' || expr.kind === 'regex'
}

function matching(pattern: Expr, refs: readonly Ref[]): Ref[] {
  if (pattern.kind === 'regex') return refs.filter(({ name }) => pattern.value.test(name))
  const of = pattern.kind === 'wildcard' ? pattern.of : undefined
  return refs.filter(({ type }) => of === undefined || (type === 'tag') === (of === 'tag'))
}

/** The innermost call of `f(g(x))`, and a way to put something else in the place of `x`. */
function innermost(call: Call): [Call, (input: Ref) => Call] {
  const [first, ...rest] = call.args
  const [inner, rebuild] = first?.kind === 'call' ? innermost(first) : [call, (input: Ref) => input]
  return [inner, (input) => ({ ...call, args: [rebuild(input), ...rest] })]
}

function expand(field: Field, refs: readonly Ref[]): Field[] {
  const { expr } = field
  if (isPattern(expr)) return matching(expr, refs).map((ref) => ({ expr: ref }))
  const stray = findNode(expr, isPattern)
  if (!stray) return [field]
  if (expr.kind !== 'call') {
    const what = stray.kind === 'regex' ? 'regex field' : 'wildcard'
    throw new StatementError(`unsupported expression with ${what}: ${print(expr)}`)
  }
  const [{ name, args }, rebuild] = innermost(expr)
  if (stray !== args[0]) throw new NotSupported(`a wildcard in the place that it has in ${print(expr)}`)
  if (stray.kind === 'wildcard' && stray.of === 'tag')
    throw new StatementError(`unable to use tag wildcard in ${name}()`)
  const accepted = FUNCTIONS.get(name)?.accepts ?? NUMERIC
  return matching(stray, refs)
    .filter(({ type }) => accepted.includes(type as FieldType))
    .map((ref) => ({ expr: rebuild(ref), alias: `${fieldName(field)}_${ref.name}` }))
}

/** Gives each name its type from the stored schema, and replaces wildcards and patterns by what they match. */
export function resolve(query: Query, shardsOf: ShardsOf): Query {
  const sources = query.sources.map((source) =>
    source.kind === 'query' ? resolve(source, shardsOf) : source,
  )
  const schema = schemaOf(sources, shardsOf)
  const toRef = (name: string, type: DataType): Ref => ({ kind: 'ref', name, type })
  const tags = sortedSet(schema.tags).map((name) => toRef(name, 'tag'))

  // A tag is a column unless the query groups by it, or by any pattern.
  const grouped = tagNames(query.dimensions)
  const tagsAreColumns = schema.fields.size > 0 && !query.dimensions.some(isPattern)
  const refs = [...schema.fields]
    .map(([name, type]) => toRef(name, type))
    .concat(tagsAreColumns ? tags.filter(({ name }) => !grouped.includes(name)) : [])
    .sort(compareRefs)
  return {
    ...query,
    sources,
    filter: query.filter && withTypes(query.filter, schema),
    fields: query.fields.flatMap((field) => expand({ ...field, expr: withTypes(field.expr, schema) }, refs)),
    dimensions: query.dimensions.flatMap((dimension) => {
      if (dimension.kind === 'wildcard') return tags
      return dimension.kind === 'regex' ? matching(dimension, tags) : [dimension]
    }),
  }
}
