import { ValidationError } from '../errors.js'

/** The imports, options and variables that a fragment needs at the top of its script. */
export class Preamble {
  readonly imports = new Set<string>()
  /** @internal In the order of their first use, which puts each after those that it needs. */
  readonly values = new Map<string, string>()

  /** @internal */
  constructor(...imports: string[]) {
    for (const path of imports) this.imports.add(path)
  }

  /** @internal Adds `target = value`, where the target is a name or `option name`. */
  assign(target: string, value: string): this {
    if ((this.values.get(target) ?? value) !== value) {
      throw new ValidationError(
        `The script gives "${target}" two different values. A name can have only one.`,
      )
    }
    this.values.set(target, value)
    return this
  }

  /** @internal */
  include(other: Preamble): this {
    for (const path of other.imports) this.imports.add(path)
    for (const [target, value] of other.values) this.assign(target, value)
    return this
  }

  /** @internal */
  statements(): string[] {
    return Array.from(this.values, ([target, value]) => `${target} = ${value}`)
  }
}
