// Pattern-defeating quicksort, with the thresholds and the choice of pivots that Go's `sort.Sort` has. It is not
// stable, and the order in which it leaves equal items decides which of them a percentile or a mode picks.

const SHORT = 12
const LONG = 50
const MAX_REPAIRS = 5

const bitLength = (value: number): number => 32 - Math.clz32(value)

class Sorter<T> {
  constructor(
    private readonly items: T[],
    private readonly compare: (a: T, b: T) => number,
  ) {}

  /** Sorts from `from` up to `to`. After `budget` unbalanced partitions it gives up on quicksort. */
  sort(from: number, to: number, budget: number): void {
    let wasBalanced = true
    let wasPartitioned = true
    while (to - from > SHORT && budget > 0) {
      const length = to - from
      if (!wasBalanced) {
        this.scatter(from, length)
        budget--
      }
      let { pivot, trend } = this.choosePivot(from, length)
      if (trend === 'falling') {
        for (let low = from, high = to - 1; low < high;) this.swap(low++, high--)
        pivot = to - 1 - (pivot - from)
        trend = 'rising'
      }
      if (wasBalanced && wasPartitioned && trend === 'rising' && this.repair(from, to)) return

      // If the pivot equals what lies before the range, all its equals can be set aside at once.
      const isRepeated = from > 0 && !this.less(from - 1, pivot)
      this.swap(from, pivot)
      if (isRepeated) {
        from = this.partition(from, to, (index) => !this.less(from, index)).boundary
        continue
      }
      const { boundary, untouched } = this.partition(from, to, (index) => this.less(index, from))
      const middle = boundary - 1
      this.swap(middle, from)
      wasPartitioned = untouched
      wasBalanced = Math.min(middle - from, to - middle) >= length >> 3
      if (middle - from < to - middle) {
        this.sort(from, middle, budget)
        from = boundary
      } else {
        this.sort(boundary, to, budget)
        to = middle
      }
    }
    if (to - from <= SHORT) for (let index = from + 1; index < to; index++) this.moveDown(index, from)
    else
      this.items
        .slice(from, to)
        .sort(this.compare)
        .forEach((item, index) => (this.items[from + index] = item))
  }

  private less(a: number, b: number): boolean {
    return this.compare(this.items[a]!, this.items[b]!) < 0
  }

  private swap(a: number, b: number): void {
    const item = this.items[a]!
    this.items[a] = this.items[b]!
    this.items[b] = item
  }

  private moveDown(index: number, floor: number): void {
    for (; index > floor && this.less(index, index - 1); index--) this.swap(index, index - 1)
  }

  /** Partitions the items after `from`, and returns the index at which the right part starts. */
  private partition(
    from: number,
    to: number,
    belongsLeft: (index: number) => boolean,
  ): { boundary: number; untouched: boolean } {
    let untouched = true
    for (let low = from + 1, high = to - 1; ; untouched = false) {
      while (low <= high && belongsLeft(low)) low++
      while (low <= high && !belongsLeft(high)) high--
      if (low > high) return { boundary: low, untouched }
      this.swap(low++, high--)
    }
  }

  /** Sorts a range that has only a few items out of place. Returns whether it succeeded. */
  private repair(from: number, to: number): boolean {
    for (let index = from + 1, repairs = 0; repairs < MAX_REPAIRS; repairs++) {
      while (index < to && !this.less(index, index - 1)) index++
      if (index === to) return true
      if (to - from < LONG) return false
      this.swap(index, index - 1)
      if (index - from >= 2) this.moveDown(index - 1, 0)
      for (let next = index + 1; next < to && this.less(next, next - 1); next++) this.swap(next, next - 1)
    }
    return false
  }

  /** Swaps three items in the middle with others, which a xorshift of the length picks. */
  private scatter(from: number, length: number): void {
    let random = BigInt(length)
    for (let step = 0; step < 3; step++) {
      random = BigInt.asUintN(64, random ^ (random << 13n))
      random ^= random >> 7n
      random = BigInt.asUintN(64, random ^ (random << 17n))
      const other = Number(BigInt.asUintN(bitLength(length), random))
      this.swap(from + (length >> 2) * 2 - 1 + step, from + (other < length ? other : other - length))
    }
  }

  /** The median of three items, or of three such medians, and whether they all were in one order. */
  private choosePivot(
    from: number,
    length: number,
  ): { pivot: number; trend: 'rising' | 'falling' | 'mixed' } {
    let inversions = 0
    const inOrder = (a: number, b: number): [number, number] => {
      if (!this.less(b, a)) return [a, b]
      inversions++
      return [b, a]
    }
    const median = (a: number, b: number, c: number): number => {
      const [low, high] = inOrder(a, b)
      return inOrder(low, inOrder(high, c)[0])[1]
    }
    const candidate = (quarter: number): number => {
      const index = from + (length >> 2) * quarter
      return length < LONG ? index : median(index - 1, index, index + 1)
    }
    const pivot = median(candidate(1), candidate(2), candidate(3))
    return { pivot, trend: inversions === 0 ? 'rising' : inversions === 12 ? 'falling' : 'mixed' }
  }
}

/** Sorts in place. */
export function sortAsGo<T>(items: T[], compare: (a: T, b: T) => number): void {
  new Sorter(items, compare).sort(0, items.length, bitLength(items.length))
}
