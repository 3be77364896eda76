/** Seeded random choices (mulberry32): a seed always gives the same queries. */
export class Random {
  constructor(private state: number) {}

  /** From 0 (inclusive) to 1 (exclusive). */
  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1)
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32
  }

  /** From `min` to `max`, both included. */
  int(min: number, max: number): number {
    return min + Math.floor(this.next() * (max - min + 1))
  }

  chance(probability: number): boolean {
    return this.next() < probability
  }

  pick<T>(items: readonly T[]): T {
    return items[this.int(0, items.length - 1)]!
  }

  /** From `min` to `max` different items, in any order. */
  some<T>(items: readonly T[], min: number, max: number): T[] {
    const left = [...items]
    const count = Math.min(this.int(min, max), left.length)
    return Array.from({ length: count }, () => left.splice(this.int(0, left.length - 1), 1)[0]!)
  }
}
