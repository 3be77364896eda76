import { type ApiError, during, isServerError, within } from '../../api-error.js'
import { invalid, unsupported } from '../errors.js'
import { checkLimit } from '../limits.js'
import { formatLocation } from '../syntax/ast.js'
import { wholeTables } from '../tables/merge.js'
import { type Table, varies } from '../tables/table.js'
import type { Bounds } from '../tables/windows.js'
import { countReaders, inOrder, type Step } from './step.js'

/** The tables of a step, and the error that came after them, if one did. */
interface Outcome {
  readonly tables: readonly Table[]
  readonly error?: ApiError
}

export interface FluxResult extends Outcome {
  readonly name: string
}

/** Rewrites pipelines into others that give the same results, as the server's planner does. */
type Optimizer = (outputs: readonly Step[]) => Step[]

const LONG_TEXT = 1000
const PLANNING = 'error in building plan while starting program'
const STARTING = 'failed to initialize execute state'

function* replay({ tables, error }: Outcome): Generator<Table> {
  for (const table of tables) {
    if (table.failure) throw table.failure
    yield table
  }
  if (error) throw error
}

/** Long strings count by their characters. They are cheap to make, and expensive to compare or to send. */
function longTextIn(tables: readonly Table[]): number {
  let length = 0
  for (const { columns } of tables) {
    for (const { type, cells } of columns) {
      if (type !== 'string' || !varies(cells)) continue
      for (const cell of cells) if (typeof cell === 'string' && cell.length > LONG_TEXT) length += cell.length
    }
  }
  return length
}

/** Runs a step to its end. Tables produced before a failure are kept, since a client would have received them. */
function gather(step: Step, produce: () => Iterable<Table>, inputs: readonly Outcome[]): Outcome {
  const { runtime, name, location } = step.site
  const { resultRows } = runtime.host.instance.limits
  const tables: Table[] = []
  let [rows, cells] = [0, 0]
  try {
    for (const table of produce()) {
      checkLimit('tables', tables.push(table))
      rows += table.length
      if (rows > resultRows) throw unsupported(`more than ${resultRows} rows from one step`)
      for (const column of table.columns) cells += varies(column.cells) ? table.length : 1
      checkLimit('tableCells', cells)
    }
    runtime.spend('cells', cells + (step.inputs.length > 0 ? longTextIn(tables) : 0))
    return { tables }
  } catch (error) {
    if (!isServerError(error)) throw error
    if (step.inputs.length === 0 || inputs.some((input) => input.error === error)) return { tables, error }
    return { tables, error: within(`runtime error ${formatLocation(location)}: ${name}`, error) as ApiError }
  }
}

function boundsOf(steps: readonly Step[]): Map<Step, Bounds | undefined> {
  const all = new Map<Step, Bounds | undefined>()
  for (const step of steps) {
    let inherited: Bounds | undefined
    for (const input of step.inputs) {
      const bounds = all.get(input)
      inherited = inherited && bounds ? span(inherited, bounds) : (inherited ?? bounds)
    }
    all.set(step, step.bounds ? step.bounds(inherited) : inherited)
  }
  return all
}

function span(one: Bounds, other: Bounds): Bounds {
  if (one.start >= one.stop || other.start >= other.stop) return { start: 0n, stop: 0n }
  return {
    start: one.start < other.start ? one.start : other.start,
    stop: one.stop > other.stop ? one.stop : other.stop,
  }
}

/** The steps whose tables are sent, by name: each `yield`, and each step that no other reads. */
function nameResults(outputs: Iterable<Step>): Map<string, Step> {
  const steps = inOrder(outputs)
  const readers = countReaders(steps)
  const results = new Map<string, Step>()
  for (const step of steps) {
    if (step.shape?.kind !== 'yield') continue
    const { name } = step.shape
    if (results.has(name))
      throw invalid(`${PLANNING}: found more than one call to yield() with the name "${name}"`)
    results.set(name, step)
  }
  for (const [index, step] of steps.entries()) {
    if (step.shape?.kind === 'yield' || readers.get(step) !== 0) continue
    const name = step.shape?.kind === 'to' ? `to${index}` : '_result'
    if (results.has(name))
      throw invalid(`${STARTING}: tried to produce more than one result with the name "${name}"`)
    results.set(name, step)
  }
  return results
}

function run(outputs: readonly Step[], optimize: Optimizer): Outcome[] {
  const planned = during(PLANNING, () => optimize(outputs))
  const steps = inOrder(planned)
  const bounds = boundsOf(steps)
  for (const step of steps) during(STARTING, () => step.check?.(bounds.get(step)))

  const readers = countReaders(steps)
  const outcomes = new Map<Step, Outcome>()
  for (const step of steps) {
    const inputs = step.inputs.map((input) => outcomes.get(input)!)
    if (inputs.filter(({ error }) => error).length > 1) {
      throw unsupported(`${step.site.name}() of several streams that fail, where InfluxDB's answer is a race`)
    }
    outcomes.set(
      step,
      gather(step, () => step.run(inputs.map(replay), bounds.get(step)), inputs),
    )
    for (const input of step.inputs) {
      readers.set(input, readers.get(input)! - 1)
      if (readers.get(input) === 0 && !planned.includes(input)) outcomes.delete(input)
    }
  }
  return planned.map((step) => {
    const outcome = outcomes.get(step)!
    // A table that fails partway is sent up to the failure.
    const failure = outcome.tables.at(-1)?.failure
    return failure
      ? { ...outcome, error: failure }
      : gather(step, () => wholeTables(replay(outcome)), [outcome])
  })
}

/**
 * Runs a script's pipelines. Everything is computed before anything is sent, because an unsupported feature may
 * surface only at the last row and must still give status 501.
 */
export function execute(outputs: ReadonlySet<Step>, optimize: Optimizer): FluxResult[] {
  if (outputs.size === 0) {
    throw invalid(
      'error in query specification while starting program: this Flux script returns no streaming data. ' +
        'Consider adding a "yield" or invoking streaming functions directly, without performing an assignment',
    )
  }
  const results = nameResults(outputs)
  const outcomes = run([...results.values()], optimize)
  return [...results.keys()].map((name, index) => ({ name, ...outcomes[index]! }))
}

/** The tables of one pipeline, for a function that hands them to the script. */
export function tablesOf(step: Step, optimize: Optimizer): readonly Table[] {
  const { tables, error } = run([step], optimize)[0]!
  if (error) throw error
  return tables
}
