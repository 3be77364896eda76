import { flux, TO_FLUX, type FluxFragment, type FluxSource } from '../template.js'
import { call, toArguments, type Argument, type Convert } from './calls.js'
import type { Pipeline } from './pipeline.js'

/** What a pipeline is made of. Its steps are split over the subclasses by their kind. */
export abstract class Steps<Row> implements FluxSource<Row> {
  declare readonly '~row'?: Row
  readonly #fragment: FluxFragment

  /** @internal */
  constructor(fragment: FluxFragment) {
    this.#fragment = fragment
  }

  [TO_FLUX](): FluxFragment {
    return this.#fragment
  }

  /** The script as it is sent. */
  toString(): string {
    return this.#fragment.toString()
  }

  /** @internal Another pipeline, of any row type. */
  protected abstract wrap<Next, Key>(fragment: FluxFragment): Pipeline<Next, Key>

  /** @internal */
  protected append<Next, Key>(step: FluxSource): Pipeline<Next, Key> {
    return this.wrap(flux`${this}\n  |> ${step}`)
  }

  /** @internal Appends a call with a user's options, and after them arguments that are ready. */
  protected step<Next, Key>(
    name: string,
    options: object = {},
    converters: Readonly<Record<string, Convert>> = {},
    ready: Readonly<Record<string, Argument | undefined>> = {},
  ): Pipeline<Next, Key> {
    return this.append(call(name, { ...ready, ...toArguments(name, options, converters) }))
  }
}
