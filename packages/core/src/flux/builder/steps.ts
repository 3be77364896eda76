import { flux, TO_FLUX, type FluxFragment, type FluxSource } from '../template.js'
import { call, toArguments, type Argument, type Convert } from './calls.js'
import type { Pipeline } from './pipeline.js'

/** The base class of a pipeline. The steps are divided among its subclasses by kind. */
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

  /** @internal Creates a pipeline of any row type from a fragment. */
  protected abstract wrap<Next, Key>(fragment: FluxFragment): Pipeline<Next, Key>

  /** @internal */
  protected append<Next, Key>(step: FluxSource): Pipeline<Next, Key> {
    return this.wrap(flux`${this}\n  |> ${step}`)
  }

  /** @internal Appends a call with a user's options, plus arguments that are already converted. */
  protected step<Next, Key>(
    name: string,
    options: object = {},
    converters: Readonly<Record<string, Convert>> = {},
    ready: Readonly<Record<string, Argument | undefined>> = {},
  ): Pipeline<Next, Key> {
    return this.append(call(name, { ...ready, ...toArguments(name, options, converters) }))
  }
}
