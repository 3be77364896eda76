// The server's planner merges some steps, mostly by pushing them down into the storage read. A merged step often
// gives slightly different results, so the fake must merge exactly the same steps.

import { invalid } from '../errors.js'
import { literalOf, splitFilter } from '../storage/predicate.js'
import { readStep } from '../plan/read.js'
import type { Read } from '../storage/request.js'
import { group } from './groups.js'
import { filter } from './rows.js'
import { sortedLimit } from './order.js'
import { windowedAggregate } from './windowed-aggregate.js'
import { soleExpression } from '../syntax/ast.js'
import { isSelector } from '../tables/reducers.js'
import { FOREVER, type WindowOptions } from '../tables/windows.js'
import { countReaders, inOrder, type Shape, type Step } from '../plan/step.js'

type Kinded<Kind extends Shape['kind'], Of = Shape> = Of extends { kind: infer Kinds }
  ? Kind extends Kinds
    ? Of
    : never
  : never

/** The input of a step, unless another step also reads it. */
type Before = (step: Step | undefined) => Step | undefined

/** Returns the step that replaces `step` and some before it, or `undefined` if the rule does not apply. */
type Rule = (step: Step, before: Before) => Step | undefined

function as<Kind extends Shape['kind']>(step: Step | undefined, kind: Kind): Kinded<Kind> | undefined {
  return step?.shape?.kind === kind ? (step.shape as Kinded<Kind>) : undefined
}

/** The storage read of a step that only reads rows, with no aggregate pushed down yet. */
function plainRead(step: Step | undefined): Read | undefined {
  const read = as(step, 'read')?.read
  return read?.output.kind === 'series' ? read : undefined
}

function hasUsualColumns({ timeColumn, startColumn, stopColumn }: WindowOptions): boolean {
  return timeColumn === '_time' && startColumn === '_start' && stopColumn === '_stop'
}

/** The end of `aggregateWindow`: which bound becomes each row's time, and the step before. */
function unwindowing(step: Step, before: Before): { label: 'start' | 'stop'; input: Step } | undefined {
  const window = as(step, 'window')?.window
  const duplicate = as(before(step), 'duplicate')
  const input = before(before(step))
  if (!window?.every.equals(FOREVER) || !hasUsualColumns(window) || window.createEmpty) return undefined
  if (!input || duplicate?.as !== '_time') return undefined
  if (duplicate.column === '_start') return { label: 'start', input }
  return duplicate.column === '_stop' ? { label: 'stop', input } : undefined
}

const pushRange: Rule = (step, before) => {
  const [range, from] = [as(step, 'range'), as(before(step), 'from')]
  if (!range || !from) return undefined
  return readStep(step.site, {
    bucket: from.bucket,
    bounds: range.range(),
    predicates: [],
    output: { kind: 'series' },
  })
}

const pushFilter: Rule = (step, before) => {
  const shape = as(step, 'filter')
  const body = shape && soleExpression(shape.test.node)
  if (!shape || !body) return undefined
  if (literalOf(body, shape.test) === true) return before(step)
  const read = plainRead(before(step))
  if (!read || shape.keepEmpty) return undefined
  const { predicates, rest } = splitFilter(shape.test, body)
  if (predicates.length === 0) return undefined
  const source = readStep(step.site, { ...read, predicates: [...read.predicates, ...predicates] })
  return rest ? filter(step.site, source, rest, false) : source
}

const pushGroup: Rule = (step, before) => {
  const [shape, read] = [as(step, 'group'), plainRead(before(step))]
  if (!shape || !read || shape.except) return undefined
  if (shape.columns.includes('_time') || shape.columns.includes('_value')) return undefined
  return readStep(step.site, { ...read, output: { kind: 'groups', columns: shape.columns } })
}

const pushReducer: Rule = (step, before) => {
  const shape = as(step, 'reduce')
  if (shape?.column !== '_value') return undefined
  const reducer = shape.name
  const direct = as(before(step), 'read')?.read
  if (direct?.output.kind === 'series')
    return readStep(step.site, { ...direct, output: { kind: 'windows', reducer } })
  if (direct?.output.kind === 'groups' && !direct.output.reducer && reducer !== 'mean') {
    return readStep(step.site, { ...direct, output: { ...direct.output, reducer } })
  }
  const [window, read] = [as(before(step), 'window')?.window, plainRead(before(before(step)))]
  if (!window || !read || !hasUsualColumns(window) || !window.every.equals(window.period)) return undefined
  if (window.offset.sign < 0 || !window.location.isFixed || window.location.offset.sign !== 0)
    return undefined
  return readStep(step.site, { ...read, output: { kind: 'windows', reducer, window } })
}

const pushFillEmpty: Rule = (step, before) => {
  const read = as(before(step), 'read')?.read
  if (!as(step, 'fillEmpty') || read?.output.kind !== 'windows') return undefined
  if (!read.output.window || read.output.window.every.equals(FOREVER)) return undefined
  return readStep(step.site, { ...read, output: { ...read.output, filled: true } })
}

const pushUnwindowing: Rule = (step, before) => {
  const found = unwindowing(step, before)
  const read = as(found?.input, 'read')?.read
  if (!found || read?.output.kind !== 'windows' || read.output.label) return undefined
  return readStep(step.site, { ...read, output: { ...read.output, label: found.label } })
}

const mergeAggregateWindow: Rule = (step, before) => {
  const found = unwindowing(step, before)
  const reducing = as(found?.input, 'fillEmpty') ? before(found?.input) : found?.input
  const [reducer, windowing] = [as(reducing, 'reduce'), before(reducing)]
  const window = as(windowing, 'window')?.window
  if (!found || !reducer || isSelector(reducer.name)) return undefined
  if (!windowing || !window || !hasUsualColumns(window) || window.every.equals(FOREVER)) return undefined
  const options = { window, name: reducer.name, column: reducer.column, label: found.label }
  return windowedAggregate(step.site, windowing.inputs[0]!, options)
}

const pushTagKeys: Rule = (step, before) => {
  const keys = before(before(step))
  const column = as(step, 'distinct')?.column
  const read = plainRead(before(keys))
  if (!read || column === undefined) return undefined
  if (as(before(step), 'keep')?.column !== column || as(keys, 'keys')?.column !== column) return undefined
  return readStep(step.site, { ...read, output: { kind: 'tagKeys' } })
}

const pushTagValues: Rule = (step, before) => {
  const keep = before(before(step))
  const [tag, shape] = [as(step, 'distinct')?.column, as(before(step), 'group')]
  const read = plainRead(before(keep))
  if (!read || tag === undefined || ['_time', '_value', '_start', '_stop'].includes(tag)) return undefined
  if (!shape || shape.except || shape.columns.length > 0 || as(keep, 'keep')?.column !== tag) return undefined
  return readStep(step.site, { ...read, output: { kind: 'tagValues', tag } })
}

const mergeSortAndLimit: Rule = (step, before) => {
  const [limit, sort] = [as(step, 'limit'), as(before(step), 'sort')]
  if (!sort || limit?.offset !== 0) return undefined
  return sortedLimit(step.site, before(step)!.inputs[0]!, sort.order, limit.count)
}

const mergeGroups: Rule = (step, before) =>
  as(step, 'group') && as(before(step), 'group') ? { ...step, inputs: before(step)!.inputs } : undefined

/** An optimization of the fake's own, which does not change results. */
const groupAtOnce: Rule = (step, before) => {
  const grouping = before(step)
  const shape = as(grouping, 'group')
  if (
    !grouping ||
    !shape ||
    !['reduce', 'sort', 'window', 'keep', 'duplicate', 'distinct'].includes(step.shape?.kind ?? '')
  )
    return undefined
  return { ...step, inputs: [group(grouping.site, grouping.inputs[0]!, shape.columns, shape.except, true)] }
}

const RULES = [
  pushRange,
  pushFilter,
  pushGroup,
  pushReducer,
  pushFillEmpty,
  pushUnwindowing,
  mergeAggregateWindow,
  pushTagKeys,
  pushTagValues,
  mergeSortAndLimit,
]

/** Applies to each step, inputs first, the first rule that fits. */
function rewrite(outputs: readonly Step[], rules: readonly Rule[]): Step[] {
  const steps = inOrder(outputs)
  const readers = countReaders(steps)
  const shared = new Set<Step>()
  const rewritten = new Map<Step, Step>()
  const before: Before = (step) =>
    step?.inputs.find((input) => step.inputs.length === 1 && !shared.has(input))
  for (const original of steps) {
    const step = { ...original, inputs: original.inputs.map((input) => rewritten.get(input)!) }
    let result: Step | undefined
    for (const rule of rules) result ??= rule(step, before)
    result ??= step
    rewritten.set(original, result)
    if (readers.get(original)! > 1) shared.add(result)
  }
  return outputs.map((step) => rewritten.get(step)!)
}

/** The steps to run in place of these. */
export function optimize(outputs: readonly Step[]): Step[] {
  for (const step of inOrder(outputs)) {
    const range = as(step, 'range')?.range()
    if (range && range.start >= range.stop) throw invalid('cannot query an empty range')
  }
  const optimized = [[mergeGroups], RULES, [groupAtOnce]].reduce(rewrite, [...outputs])
  for (const step of inOrder(optimized)) {
    const bucket = as(step, 'from')?.bucket
    if (!bucket) continue
    const name = 'name' in bucket ? bucket.name : bucket.id
    throw invalid(`cannot submit unbounded read to "${name}"; try bounding 'from' with a call to 'range'`)
  }
  return optimized
}
