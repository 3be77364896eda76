import type { Instance } from '../../storage/instance.js'
import type { Authorization } from '../../storage/state.js'
import { checkLimit } from '../limits.js'
import type { Location } from '../syntax/ast.js'
import type { Types } from '../types/infer.js'
import type { Stream, Value } from './values.js'

/** The fake that a script runs on, and the caller's org and token. */
export interface Host {
  readonly instance: Instance
  readonly orgID: string
  readonly auth: Authorization
}

/** Where a function was called, and in which run of a script. */
export interface Site {
  readonly name: string
  readonly location: Location | undefined
  /** Whether the call is part of a vectorized `map`. */
  readonly vectorized: boolean
  readonly runtime: Runtime
}

/** The state of one run of a script. */
export class Runtime {
  /** The time of the request, until `option now` moves it. */
  now: bigint
  readonly options = new Map<string, Value>()
  /** The pipelines to run: expression statements, and those that contain `yield` or `to`. */
  readonly outputs = new Set<Stream>()
  readonly #counts = { calls: 0, steps: 0, cells: 0 }

  constructor(
    readonly host: Host,
    readonly requestTime: bigint,
    readonly types: Types,
    /** A member of a package; it throws if the fake lacks it. */
    readonly library: (path: string, name: string) => Value,
  ) {
    this.now = requestTime
  }

  spend(limit: 'calls' | 'steps' | 'cells', amount = 1): void {
    checkLimit(limit, (this.#counts[limit] += amount))
  }
}
