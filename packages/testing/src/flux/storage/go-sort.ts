const SHORT = 12
const LONG = 50

/**
 * Sorts in place with pattern-defeating quicksort, and leaves equal items in the order in which Go's `sort.Slice`
 * does. That sort is not stable, and it decides the order of the series within a group.
 */
export function goSort<T>(items: T[], isLess: (left: T, right: T) => boolean): void {
  const less = (left: number, right: number): boolean => isLess(items[left]!, items[right]!)
  const bitLength = (value: number): number => 32 - Math.clz32(value)

  function swap(left: number, right: number): void {
    const item = items[left]!
    items[left] = items[right]!
    items[right] = item
  }

  function moveLeft(from: number, bound: number): void {
    for (let index = from; index > bound && less(index, index - 1); index--) swap(index, index - 1)
  }

  function heapSort(start: number, stop: number): void {
    function sink(from: number, size: number): void {
      for (let root = from, child = 2 * from + 1; child < size; root = child, child = 2 * child + 1) {
        if (child + 1 < size && less(start + child, start + child + 1)) child++
        if (!less(start + root, start + child)) return
        swap(start + root, start + child)
      }
    }
    for (let index = (stop - start - 1) >> 1; index >= 0; index--) sink(index, stop - start)
    for (let index = stop - start - 1; index >= 0; index--) {
      swap(start, start + index)
      sink(0, index)
    }
  }

  /** Swaps three items in the middle with ones that a xorshift generator picks. */
  function scatter(start: number, length: number): void {
    let random = BigInt(length)
    for (let step = 0; step < 3; step++) {
      random ^= BigInt.asUintN(64, random << 13n)
      random ^= random >> 7n
      random ^= BigInt.asUintN(64, random << 17n)
      const other = Number(BigInt.asUintN(bitLength(length), random))
      swap(start + (length >> 2) * 2 - 1 + step, start + (other >= length ? other - length : other))
    }
  }

  /** A median of samples, and how many of the pairs compared were out of order. */
  function choosePivot(start: number, length: number): { pivot: number; inversions: number } {
    let inversions = 0
    function ordered(left: number, right: number): [number, number] {
      if (!less(right, left)) return [left, right]
      inversions++
      return [right, left]
    }
    function median(first: number, second: number, third: number): number {
      const [low, high] = ordered(first, second)
      return ordered(low, ordered(high, third)[0])[1]
    }
    function sample(quarter: number): number {
      const index = start + (length >> 2) * quarter
      return length < LONG ? index : median(index - 1, index, index + 1)
    }
    const pivot = median(sample(1), sample(2), sample(3))
    return { pivot, inversions }
  }

  /** Puts a few misplaced items right, and says whether that has sorted the range. */
  function mend(start: number, stop: number): boolean {
    for (let attempt = 0, index = start + 1; attempt < 5; attempt++) {
      while (index < stop && !less(index, index - 1)) index++
      if (index === stop) return true
      if (stop - start < LONG) return false
      swap(index, index - 1)
      if (index - start >= 2) moveLeft(index - 1, 0)
      for (let next = index + 1; next < stop && less(next, next - 1); next++) swap(next, next - 1)
    }
    return false
  }

  /** Moves the items after `start` that pass the test before those that do not. */
  function split(
    start: number,
    stop: number,
    goesLeft: (index: number) => boolean,
  ): [end: number, moved: boolean] {
    let moved = false
    for (let left = start + 1, right = stop - 1; ; moved = true) {
      while (left <= right && goesLeft(left)) left++
      while (left <= right && !goesLeft(right)) right--
      if (left > right) return [left, moved]
      swap(left++, right--)
    }
  }

  function sort(from: number, to: number, allowance: number): void {
    let [start, stop, badSplitsLeft] = [from, to, allowance]
    let [wasBalanced, wasInOrder] = [true, true]
    for (let length = stop - start; length > SHORT; length = stop - start) {
      if (badSplitsLeft === 0) return heapSort(start, stop)
      if (!wasBalanced) {
        scatter(start, length)
        badSplitsLeft--
      }
      const chosen = choosePivot(start, length)
      const isFalling = chosen.inversions === 12
      if (isFalling) for (let left = start, right = stop - 1; left < right;) swap(left++, right--)
      const pivot = isFalling ? stop - 1 - (chosen.pivot - start) : chosen.pivot
      if (wasBalanced && wasInOrder && (isFalling || chosen.inversions === 0) && mend(start, stop)) return

      const repeatsPivot = start > 0 && !less(start - 1, pivot)
      const at = start
      swap(at, pivot)
      if (repeatsPivot) {
        start = split(at, stop, (index) => !less(at, index))[0]
        continue
      }
      const [end, moved] = split(at, stop, (index) => less(index, at))
      const middle = end - 1
      swap(middle, at)
      wasInOrder = !moved
      wasBalanced = Math.min(middle - start, stop - middle) >= length >> 3
      if (middle - start < stop - middle) {
        sort(start, middle, badSplitsLeft)
        start = middle + 1
      } else {
        sort(middle + 1, stop, badSplitsLeft)
        stop = middle
      }
    }
    for (let index = start + 1; index < stop; index++) moveLeft(index, start)
  }

  sort(0, items.length, bitLength(items.length))
}
