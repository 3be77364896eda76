import { ValidationError, type InfluxError, type ValidationIssue } from '../../errors.js'
import { nextTurn } from '../../util/next-turn.js'
import type { ItemEncoder } from './item-encoder.js'
import { ITEMS_PER_TURN } from './source-reader.js'

const MAX_ISSUES = 100

/** Combines the encoding errors of one call into one error. */
export class InvalidItems {
  #count = 0
  #first: { error: InfluxError; index: number | undefined } | undefined
  readonly #issues: ValidationIssue[] = []

  /** `index` is the item's position, where the call had several. */
  add(error: InfluxError, index: number | undefined): void {
    this.#count++
    this.#first ??= { error, index }
    const issues = error instanceof ValidationError && error.issues.length > 0 ? error.issues : undefined
    for (const { path, message } of issues ?? [{ path: '', message: error.message }]) {
      if (this.#issues.length === MAX_ISSUES) return
      this.#issues.push({ path: index === undefined ? path : `[${index}]${path && '.'}${path}`, message })
    }
  }

  /** Throws if any item was invalid. `outcome` says what happened to the other items. */
  check(outcome: string): void {
    if (!this.#first) return
    const { error, index } = this.#first
    if (index === undefined && this.#count === 1) throw error
    const where = index === undefined ? '' : `Item ${index}: `
    const more = this.#count > 1 ? ` ${this.#count - 1} more rejected.` : ''
    throw new ValidationError(`${where}${error.message}${more} ${outcome}`, this.#issues, { cause: error })
  }
}

/** Finds the items that cannot be encoded, without keeping the encoded lines. */
export async function findInvalidItems(
  items: readonly unknown[],
  encoder: ItemEncoder,
): Promise<InvalidItems> {
  const invalid = new InvalidItems()
  for (let start = 0; start < items.length; start += ITEMS_PER_TURN) {
    if (start > 0) await nextTurn()
    checkSlice(items, start, encoder, invalid)
  }
  return invalid
}

/** A separate function, because V8 would optimise a loop inside an async function again on every call. */
function checkSlice(
  items: readonly unknown[],
  start: number,
  encoder: ItemEncoder,
  invalid: InvalidItems,
): void {
  const end = Math.min(start + ITEMS_PER_TURN, items.length)
  for (let index = start; index < end; index++) {
    const error = encoder.errorOf(items[index])
    if (error) invalid.add(error, index)
  }
}
