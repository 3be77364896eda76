import { ValidationError, type InfluxError, type ValidationIssue } from '../errors.js'

const MAX_ISSUES = 100

/** Collects the items of one call that could not be encoded into one error. */
export class Refusals {
  count = 0
  #first: { error: InfluxError; index: number | undefined } | undefined
  readonly #issues: ValidationIssue[] = []

  /** `index` is the item's position, where the call had several. */
  add(error: InfluxError, index: number | undefined): void {
    this.count++
    this.#first ??= { error, index }
    const issues = error instanceof ValidationError && error.issues.length > 0 ? error.issues : undefined
    for (const { path, message } of issues ?? [{ path: '', message: error.message }]) {
      if (this.#issues.length === MAX_ISSUES) return
      this.#issues.push({ path: index === undefined ? path : `[${index}]${path && '.'}${path}`, message })
    }
  }

  /** Throws if anything was refused. `outcome` says what became of the other items. */
  check(outcome: string): void {
    if (!this.#first) return
    const { error, index } = this.#first
    if (index === undefined && this.count === 1) throw error
    const where = index === undefined ? '' : `Item ${index}: `
    const more = this.count > 1 ? ` ${this.count - 1} more refused.` : ''
    throw new ValidationError(`${where}${error.message}${more} ${outcome}`, this.#issues, { cause: error })
  }
}
