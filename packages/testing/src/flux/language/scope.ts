import type { Runtime } from './runtime.js'
import type { Value } from './values.js'

/** One binding. `outer` links to the bindings that were visible where it was declared. */
export interface Scope {
  readonly name: string
  readonly value: Value
  readonly outer: Scope | undefined
}

export function lookUp(innermost: Scope | undefined, name: string, runtime: Runtime): Value {
  for (let scope = innermost; scope; scope = scope.outer) if (scope.name === name) return scope.value
  return runtime.options.get(name) ?? runtime.library('universe', name)
}
