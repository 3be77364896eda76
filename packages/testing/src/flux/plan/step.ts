import type { Closure } from '../language/compile.js'
import type { Site } from '../language/runtime.js'
import { Stream } from '../language/values.js'
import type { BucketName, Read } from '../storage/request.js'
import type { ReducerName } from '../tables/reducers.js'
import type { SortOrder } from '../tables/sort.js'
import type { Table } from '../tables/table.js'
import type { Bounds, WindowOptions } from '../tables/windows.js'

/** What the planner needs to know of a step to merge it with its neighbours. */
export type Shape =
  | { readonly kind: 'from'; readonly bucket: BucketName }
  | { readonly kind: 'read'; readonly read: Read }
  | { readonly kind: 'range'; readonly range: () => Bounds }
  | { readonly kind: 'filter'; readonly test: Closure; readonly keepEmpty: boolean }
  | { readonly kind: 'group'; readonly columns: readonly string[]; readonly except: boolean }
  | { readonly kind: 'window'; readonly window: WindowOptions }
  | { readonly kind: 'reduce'; readonly name: ReducerName; readonly column: string }
  | { readonly kind: 'duplicate'; readonly column: string; readonly as: string }
  | { readonly kind: 'keep' | 'keys' | 'distinct'; readonly column: string }
  | { readonly kind: 'sort'; readonly order: SortOrder }
  | { readonly kind: 'limit'; readonly count: number; readonly offset: number }
  | { readonly kind: 'yield'; readonly name: string }
  | { readonly kind: 'fillEmpty' | 'to' }

/** One call in a pipeline. */
export interface Step {
  readonly site: Site
  readonly inputs: readonly Step[]
  readonly shape?: Shape | undefined
  /** The time range of the step's tables, if it differs from that of its inputs. */
  bounds?(inherited: Bounds | undefined): Bounds | undefined
  /** Throws errors that prevent the whole query from starting. */
  check?(bounds: Bounds | undefined): void
  run(inputs: readonly Iterable<Table>[], bounds: Bounds | undefined): Iterable<Table>
}

/** A pipeline as a script's value. */
export class Pipeline extends Stream {
  constructor(readonly step: Step) {
    super()
  }
}

export type Transform = (tables: Iterable<Table>, bounds: Bounds | undefined) => Iterable<Table>

/** A step with one input. */
export function pipe(site: Site, input: Step, transform: Transform, shape?: Shape): Step {
  site.runtime.spend('steps')
  return { site, inputs: [input], shape, run: (inputs, bounds) => transform(inputs[0]!, bounds) }
}

/** All steps that lead to these, each once and after its inputs. */
export function inOrder(outputs: Iterable<Step>): Step[] {
  const seen = new Set<Step>()
  function visit(step: Step): void {
    if (seen.has(step)) return
    step.inputs.forEach(visit)
    seen.add(step)
  }
  for (const step of outputs) visit(step)
  return [...seen]
}

/** How many steps read each step. */
export function countReaders(steps: readonly Step[]): Map<Step, number> {
  const readers = new Map(steps.map((step) => [step, 0]))
  for (const { inputs } of steps) for (const input of inputs) readers.set(input, readers.get(input)! + 1)
  return readers
}
