/** A binary heap from which equal items leave in the order that Go's `container/heap` gives them. */
export class Heap<T> {
  constructor(
    private readonly items: T[],
    private readonly precedes: (a: T, b: T) => boolean,
  ) {
    for (let index = (items.length >> 1) - 1; index >= 0; index--) this.sink(index, items[index]!)
  }

  get top(): T | undefined {
    return this.items[0]
  }

  /** Moves the top to its place after it has changed, as `heap.Fix`. */
  fixTop(): void {
    this.sink(0, this.items[0]!)
  }

  push(item: T): void {
    const { items } = this
    let index = items.length
    for (let parent; index > 0 && this.precedes(item, items[(parent = (index - 1) >> 1)]!); index = parent) {
      items[index] = items[parent]!
    }
    items[index] = item
  }

  pop(): T | undefined {
    const { items } = this
    const top = items[0]
    const last = items.pop()
    if (items.length > 0) this.sink(0, last as T)
    return top
  }

  private sink(index: number, item: T): void {
    const { items } = this
    for (let child = 2 * index + 1; child < items.length; index = child, child = 2 * index + 1) {
      if (child + 1 < items.length && this.precedes(items[child + 1]!, items[child]!)) child++
      if (!this.precedes(items[child]!, item)) break
      items[index] = items[child]!
    }
    items[index] = item
  }
}
