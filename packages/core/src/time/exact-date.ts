// A Date holds milliseconds, but a point is identified by its nanosecond. So a Date that was read keeps the
// remainder in private fields, which comparisons, copies and inspection do not see. A WeakMap would be many
// times slower.

/** A constructor that returns an object makes a subclass put its private fields on that object. */
const ReturnsDate = function (date: Date): Date {
  return date
} as unknown as new (date: Date) => object

class Remainder extends ReturnsDate {
  readonly #milliseconds: number
  readonly #nanoseconds: number

  constructor(date: Date, nanoseconds: number) {
    super(date)
    this.#milliseconds = date.getTime()
    this.#nanoseconds = nanoseconds
  }

  static of(date: Date): number {
    return #nanoseconds in date && date.#milliseconds === date.getTime() ? date.#nanoseconds : 0
  }
}

// Private fields belong to one class, so the ESM and CommonJS builds must share it.
const Shared = ((globalThis as Record<symbol, typeof Remainder | undefined>)[
  Symbol.for('influx-orm.exact-date')
] ??= Remainder)

/** A plain `Date` that also remembers the nanoseconds past its millisecond. */
export function exactDate(milliseconds: number, nanoseconds: number): Date {
  const date = new Date(milliseconds)
  if (nanoseconds !== 0) new Shared(date, nanoseconds)
  return date
}

/**
 * The nanoseconds that {@link exactDate} stored on a `Date`. It is 0 for other dates, and after the `Date` is
 * changed.
 */
export function nanosecondsPast(date: Date): number {
  return Shared.of(date)
}
