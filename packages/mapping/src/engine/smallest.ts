/** Keeps the smallest items that it is given, and never holds more than `limit`. */
export class Smallest<Item> {
  /** A heap with the greatest item first, once it is full. */
  readonly #items: Item[] = []

  constructor(
    private readonly limit: number,
    private readonly compare: (a: Item, b: Item) => number,
  ) {}

  add(item: Item): void {
    const items = this.#items
    if (items.length < this.limit) {
      // A list that is sorted from the greatest down is a heap.
      if (items.push(item) === this.limit) items.sort((a, b) => this.compare(b, a))
      return
    }
    if (this.compare(item, items[0]!) >= 0) return
    let at = 0
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && this.compare(items[child + 1]!, items[child]!) > 0) child++
      if (this.compare(items[child]!, item) <= 0) break
      items[at] = items[child]!
    }
    items[at] = item
  }

  sorted(): Item[] {
    return this.#items.toSorted(this.compare)
  }
}
