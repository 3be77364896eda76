import { NotSupported } from '../../api-error.js'
import { sortedSet } from '../../go/collections.js'
import { StatementError } from '../errors.js'
import type { Aggregate, Transformation } from '../functions/definition.js'
import { FUNCTIONS, isTopOrBottom } from '../functions/index.js'
import { rankedBy } from '../plan/columns.js'
import type { Call, Ref } from '../syntax/ast.js'
import { print } from '../syntax/print.js'
import { isNumeric, wrap } from '../values.js'
import { fillWindows, labelByWindow } from './fill.js'
import { reduce, transform } from './reduce.js'
import type { ReadOptions, Stream } from './stream.js'

/** The sources of a query. */
export interface Input {
  /** The values of one field. */
  field(ref: Ref, options: ReadOptions): Stream
  /** Like `field`, but only as ordered as an aggregate that runs in storage needs. */
  forAggregate(name: string, ref: Ref, options: ReadOptions): Stream
}

function apply(call: Call, { type, points, hasNoOrder = false }: Stream, options: ReadOptions): Stream {
  const definition = FUNCTIONS.get(call.name)!
  if (!type) return { type, points: [] }
  if (!definition.accepts.includes(type)) {
    const name = call.name.replace('non_negative_', '').replace('_', ' ')
    throw new StatementError(`unsupported ${name} iterator type: *query.${type}InterruptIterator`)
  }
  const last = call.args.at(-1)!
  const context = {
    type,
    options,
    hasNoOrder,
    parameter: 'value' in last && isNumeric(last.value) ? last.value : undefined,
  }
  return {
    type: definition.returns ?? type,
    points:
      definition.kind === 'aggregate'
        ? reduce(points, definition, context)
        : transform(points, definition, context),
  }
}

function readArgument(call: Call, input: Input, options: ReadOptions): Stream {
  const [argument] = call.args
  if (argument?.kind === 'ref') return input.field(argument, options)
  if (argument?.kind === 'call' && FUNCTIONS.has(argument.name))
    return runCall(argument, input, options, false)
  throw new NotSupported(`this argument of ${print(call)}`)
}

function runTransformation(call: Call, definition: Transformation, input: Input, asked: ReadOptions): Stream {
  const { first, last, interval, ascending } = asked
  const wider = ascending ? { first: wrap(first - interval) } : { last: wrap(last + interval) }
  const options = { ...asked, ordered: true, ...(definition.input === 'windows and one before' && wider) }
  return apply(call, readArgument(call, input, options), options)
}

/** `top` and `bottom`. With tags they rank the best point of each combination of them. */
function runRanking(call: Call, input: Input, limited: ReadOptions, options: ReadOptions): Stream {
  const tags = rankedBy(call).map(({ name }) => name)
  if (tags.length === 0) return apply(call, readArgument(call, input, limited), options)
  const best = { ...call, name: call.name === 'top' ? 'max' : 'min', args: call.args.slice(0, 1) }
  const byTag = { ...options, groupBy: sortedSet([...options.groupBy, ...tags]) }
  return apply(call, runAggregate(best, FUNCTIONS.get(best.name) as Aggregate, input, byTag), options)
}

function runAggregate(
  call: Call,
  { inStorage, needsOrder }: Aggregate,
  input: Input,
  asked: ReadOptions,
): Stream {
  const [argument] = call.args
  if (inStorage && argument?.kind === 'ref')
    return apply(call, input.forAggregate(call.name, argument, asked), asked)
  const options = needsOrder ? { ...asked, ordered: true } : asked
  return apply(call, readArgument(call, input, options), options)
}

/** The result of a function. A selector that stands alone keeps the time of its point, unless there are windows. */
export function runCall(call: Call, input: Input, limited: ReadOptions, isLoneSelector: boolean): Stream {
  const definition = FUNCTIONS.get(call.name)!
  const options = { ...limited, limit: 0, offset: 0 }
  if (definition.kind === 'transformation') return runTransformation(call, definition, input, options)
  if (isTopOrBottom(call.name)) return runRanking(call, input, limited, options)

  const { type, points } = runAggregate(call, definition, input, options)
  if (!type || (isLoneSelector && options.interval === 0n)) return { type, points }
  const labelled = labelByWindow(points, options)
  if (options.interval === 0n || options.fill === 'none' || call.name === 'distinct')
    return { type, points: labelled }
  const fill = call.name === 'count' && options.fill === 'null' ? 0n : options.fill
  return { type, points: fillWindows(labelled, type, { ...options, fill }) }
}
