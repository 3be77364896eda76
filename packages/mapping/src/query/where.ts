import { types } from 'node:util'
import { unsigned, ValidationError } from '@influx-orm/core'
import { fieldProblem, isInt64, isUint64, VALUE_KINDS } from '@influx-orm/core/internal/line-protocol'
import { toRe2 } from '@influx-orm/core/internal/query'
import { describe, invalid, isPlainObject, suggest } from '@influx-orm/core/internal/util'
import {
  otherColumn,
  type Column,
  type FieldColumn,
  type ModelDescription,
  type TagColumn,
} from '../model/description.js'
import { converted, fieldTypeOf, tagText } from '../model/values.js'
import { junction, type Operator, type Predicate, type StoredValue, type Test } from './condition.js'

const OPERATORS = ['eq', 'ne', 'in', 'notIn', 'gt', 'gte', 'lt', 'lte', 'matches']
const MAX_DEPTH = 20

/** The column of a property that a query names. `clause` says where, as in `groupBy`. */
export function columnOf(model: ModelDescription, property: unknown, clause: string): Column {
  const column = model.byProperty.get(property as string)
  if (column) return column
  if (typeof property !== 'string') throw invalid(clause, `must name a property, got ${describe(property)}.`)
  const problem =
    property === model.time?.property
      ? 'is the time. Use range to limit it.'
      : `is not a tag or field of ${model.label}. ${suggest(property, [...model.byProperty.keys()])}`
  throw invalid(`${clause}.${property}`, problem)
}

function undefinedCondition(path: string): ValidationError {
  return invalid(
    path,
    'is undefined. Leave the condition out if you mean any value, or use null for a missing one.',
  )
}

/** A value to compare a field with, as it would be stored. */
export function fieldValue(column: FieldColumn, operator: Operator, given: unknown): StoredValue {
  const value = converted(column, given)
  const isOrdering = operator !== 'eq' && operator !== 'ne'
  // An integer can be greater than 1.5, though it cannot equal it.
  const isFraction = column.type === 'integer' && isOrdering && !Number.isSafeInteger(value)
  const type = isFraction ? 'float' : fieldTypeOf(column, value)
  if (isOrdering && (type === 'string' || type === 'boolean')) {
    throw invalid(column.path, `is not a numeric field, so it has no ${operator}.`)
  }
  if (type === 'integer' && Number.isSafeInteger(value)) return BigInt(value as number)
  if (type === 'float' && Number.isFinite(value)) return value as number
  if (type === 'bigint' && typeof value === 'bigint' && isInt64(value)) return value
  if (type === 'unsigned' && typeof value === 'bigint' && isUint64(value)) return unsigned(value)
  if ((type === 'string' || type === 'boolean') && typeof value === type) return value as string | boolean
  throw invalid(column.path, fieldProblem(type, value))
}

/** The value that a numeric tag is compared with by `gt`, `gte`, `lt` or `lte`. */
function tagBound(column: TagColumn, operator: Operator, given: unknown): number | bigint {
  if (column.type !== 'number' && column.type !== 'bigint') {
    throw invalid(
      column.path,
      `is not a numeric tag, so it has no ${operator}. List the values with { in: [...] }.`,
    )
  }
  const value = converted(column, given)
  // A bound need not be a member of the tag's enum.
  tagText({ ...column, values: undefined }, value)
  return value as number | bigint
}

function compare(column: Column, kind: Operator, value: unknown, path: string): Test {
  if (value === undefined) throw undefinedCondition(path)
  const isEquality = kind === 'eq' || kind === 'ne'
  if (value === null && !isEquality)
    throw invalid(path, 'cannot be null. Test for a missing value with eq or ne.')
  if (column.role === 'field') {
    if (value === null) return { kind: kind === 'eq' ? 'missing' : 'present', column }
    const stored = fieldValue(column, kind, value)
    // Flux has no != for booleans.
    return kind === 'ne' && typeof stored === 'boolean'
      ? { kind: 'eq', column, value: !stored }
      : { kind, column, value: stored }
  }
  if (!isEquality) return { kind, column, value: tagBound(column, kind, value) }
  return {
    kind,
    column,
    value: value === null || value === '' ? '' : tagText(column, converted(column, value)),
  }
}

function membership(
  column: Column,
  kind: 'in' | 'notIn',
  items: unknown[],
  path: string,
): Predicate | boolean {
  const operator = kind === 'in' ? 'eq' : 'ne'
  const values: StoredValue[] = []
  const others: Test[] = []
  for (const item of new Set(items)) {
    const test = compare(column, operator, item, path)
    if (test.kind === operator && test.value !== '') values.push(test.value)
    else others.push(test)
  }
  const listed: Test[] =
    values.length > 1
      ? [{ kind, column, values }]
      : values.map((value) => ({ kind: operator, column, value }))
  return junction(kind === 'in' ? 'or' : 'and', [...listed, ...others])
}

function operation(column: Column, operator: string, value: unknown, path: string): Predicate | boolean {
  if (!OPERATORS.includes(operator))
    throw invalid(path, `is not a condition. ${suggest(operator, OPERATORS)}`)
  if (value === undefined) throw undefinedCondition(path)
  if (operator === 'in' || operator === 'notIn') {
    if (!Array.isArray(value)) throw invalid(path, `must be an array, got ${describe(value)}.`)
    return membership(column, operator, value, path)
  }
  if (operator !== 'matches') return compare(column, operator as Operator, value, path)
  if (!types.isRegExp(value)) throw invalid(path, `must be a RegExp, got ${describe(value)}.`)
  const kind = column.role === 'tag' ? column.type : column.type && VALUE_KINDS[column.type]
  if ((kind ?? 'string') !== 'string') throw invalid(column.path, 'is not text, so it has no matches.')
  toRe2(value)
  return { kind: 'matches', column, value }
}

function onColumn(column: Column, condition: unknown, path: string): Predicate | boolean {
  if (Array.isArray(condition))
    throw invalid(path, 'is an array. For any of several values, write { in: [...] }.')
  if (!isPlainObject(condition)) return compare(column, 'eq', condition, path)
  const entries = Object.entries(condition)
  if (entries.length === 0) throw invalid(path, 'holds no condition. Leave it out if you mean any value.')
  return junction(
    'and',
    entries.map(([operator, value]) => operation(column, operator, value, `${path}.${operator}`)),
  )
}

function entriesOf(record: unknown, path: string): [string, unknown][] {
  if (record === undefined) throw undefinedCondition(path)
  if (!isPlainObject(record))
    throw invalid(path, `must be a plain object of conditions, got ${describe(record)}.`)
  return Object.entries(record)
}

/** Checks a `where` against a model. `true` matches everything, and `false` nothing. */
export function toPredicate(
  model: ModelDescription,
  where: unknown,
  path = 'where',
  depth = 0,
): Predicate | boolean {
  if (depth > MAX_DEPTH) throw invalid('where', `nests deeper than ${MAX_DEPTH} levels.`)
  const conditions = entriesOf(where, path).flatMap(([key, value]) => {
    const inner = `${path}.${key}`
    if (key === 'and' || key === 'or') {
      if (!Array.isArray(value))
        throw invalid(inner, `must be an array of conditions, got ${describe(value)}.`)
      return junction(
        key,
        Array.from(value, (part, index) => toPredicate(model, part, `${inner}[${index}]`, depth + 1)),
      )
    }
    if (key !== model.otherTags && key !== model.otherFields)
      return onColumn(columnOf(model, key, path), value, inner)
    const role = key === model.otherTags ? 'tag' : 'field'
    return entriesOf(value, inner).map(([name, condition]) =>
      onColumn(otherColumn(model, role, name), condition, `${inner}.${name}`),
    )
  })
  return junction('and', conditions)
}
