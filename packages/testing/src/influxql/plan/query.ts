import { MAX_TIME } from '@influx-orm/core/internal/time'
import { NotSupported } from '../../api-error.js'
import { YEAR_ONE } from '../../go/time.js'
import { StatementError } from '../errors.js'
import { MATH_FUNCTIONS } from '../functions/math.js'
import { type Call, type Expr, type MeasurementSource, type Select } from '../syntax/ast.js'
import { print } from '../syntax/print.js'
import { checkFields } from './check-fields.js'
import { hasCalls } from './columns.js'
import { isTime, splitCondition, type TimeRange } from './condition.js'
import { fold, looksLikeTime } from './fold.js'

/** A `SELECT` that has been checked, with its constants computed. */
export interface Query extends Omit<Select, 'kind' | 'sources' | 'where'> {
  readonly kind: 'query'
  readonly sources: readonly (MeasurementSource | Query)[]
  /** The `WHERE` without its time comparisons. */
  readonly filter?: Expr
  readonly range: TimeRange
  /** The length of the windows of `GROUP BY time()`, or zero. That call is no longer among the dimensions. */
  readonly interval: bigint
  readonly intervalOffset: bigint
  /** How many windows before the range its transformations may look. */
  readonly extraWindows: bigint
  readonly timeColumn: string
}

type Windows = Pick<Query, 'interval' | 'intervalOffset'>

function windowsOf({ name, args }: Call, now: bigint): Windows {
  const [length, offset] = args
  if (name !== 'time') throw new StatementError('only time() calls allowed in dimensions')
  if (!length || args.length > 2) throw new StatementError('time dimension expected 1 or 2 arguments')
  if (length.kind !== 'duration') throw new StatementError('time dimension must have duration argument')
  const interval = length.value
  if (interval < 0n || (interval === 0n && offset)) throw new NotSupported(`GROUP BY time(${print(length)})`)
  if (!offset) return { interval, intervalOffset: 0n }
  if (offset.kind === 'duration') return { interval, intervalOffset: offset.value % interval }
  if (offset.kind === 'time') return { interval, intervalOffset: (offset.value - YEAR_ONE) % interval }
  if (offset.kind === 'string' && looksLikeTime(offset.value)) {
    throw new StatementError(`invalid time dimension offset: ${print(offset)}`)
  }
  if (offset.kind !== 'call') throw new StatementError('time dimension offset must be duration or now()')
  if (offset.name !== 'now') throw new StatementError('time dimension offset function must be now()')
  if (offset.args.length > 0)
    throw new StatementError('time dimension offset now() function requires no arguments')
  return { interval, intervalOffset: (now - YEAR_ONE) % interval }
}

function splitDimensions(select: Select, now: bigint): Windows & Pick<Query, 'dimensions'> {
  let windows: Windows = { interval: 0n, intervalOffset: 0n }
  const dimensions: Expr[] = []
  for (const expr of select.dimensions.map((dimension) => fold(dimension))) {
    if (isTime(expr)) throw new StatementError('time() is a function and expects at least one argument')
    if (expr.kind === 'call') {
      const found = windowsOf(expr, now)
      if (windows.interval > 0n) throw new StatementError('multiple time dimensions not allowed')
      windows = found
    } else if (expr.kind === 'ref' || expr.kind === 'wildcard' || expr.kind === 'regex') dimensions.push(expr)
    else throw new StatementError('only time and tag dimensions allowed')
  }
  return { ...windows, dimensions }
}

/** The server does not look inside parentheses here. */
function checkFilter(expr: Expr): void {
  if (expr.kind === 'binary') [expr.left, expr.right].forEach(checkFilter)
  if (expr.kind === 'logical') expr.operands.forEach(checkFilter)
  if (expr.kind !== 'call') return
  const { name, args } = expr
  if (!MATH_FUNCTIONS.has(name))
    throw new StatementError(`invalid function call in condition: ${print(expr)}`)
  const arity = name === 'atan2' || name === 'pow' ? 2 : 1
  if (args.length !== arity) {
    throw new StatementError(`invalid number of arguments for ${name}, expected ${arity}, got ${args.length}`)
  }
  args.forEach(checkFilter)
}

/** Checks a `SELECT` as far as that needs no schema. `outer` is what a subquery takes from the query around it. */
export function prepare(
  select: Select,
  now: bigint,
  outer?: { descending: boolean; interval: bigint },
): Query {
  const { range, filter, overreaches } = splitCondition(select.where, { now, zone: select.zone })
  if (overreaches && hasCalls(select.fields)) {
    throw new NotSupported('a function over a range that goes past the times that InfluxDB stores')
  }
  if (filter) checkFilter(filter)
  const windows = splitDimensions(select, now)
  const descending = outer?.descending ?? select.order === 'DESC'
  if (select.order && descending !== (select.order === 'DESC')) {
    throw new StatementError('subqueries must be ordered in the same direction as the query itself')
  }

  const isTimeField = ({ expr }: Select['fields'][number]): boolean =>
    expr.kind === 'ref' && expr.name === 'time'
  const all = select.fields.map((field) => ({ ...field, expr: fold(field.expr, { math: true }) }))
  const fields = all.filter((field) => !isTimeField(field))
  const interval = windows.interval || (outer?.interval ?? 0n)
  const extraWindows = checkFields(fields, {
    hasWindows: interval > 0n,
    hasOwnWindows: windows.interval > 0n,
    isSubquery: outer !== undefined,
    fill: outer && windows.interval > 0n && select.fill === 'null' ? 'none' : select.fill,
    limit: select.limit,
  })
  const endsNow = !outer && interval > 0n && range.last === MAX_TIME
  return {
    ...select,
    ...windows,
    kind: 'query',
    fields: outer ? all : fields,
    sources: select.sources.map((from) =>
      from.kind === 'select' ? prepare(from, now, { descending, interval }) : from,
    ),
    filter,
    range: endsNow ? { ...range, last: now } : range,
    extraWindows,
    timeColumn: all.findLast(isTimeField)?.alias ?? 'time',
  }
}
