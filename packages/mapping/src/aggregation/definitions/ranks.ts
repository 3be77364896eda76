import { ascending, invalid } from '@influx-orm/core/internal/util'
import { numericField, pair } from './arguments.js'
import type { Definition, Numeric, ValueReducer } from './definition.js'
import { NUMBER, valueOf } from './results.js'

/** Holds every value, since no smaller state gives an exact rank. Servers also disagree on ranks. */
function ranking(pick: (sorted: ArrayLike<Numeric>) => Numeric): ValueReducer<Numeric[], Numeric> {
  return {
    input: 'values',
    create: () => [],
    add(values, value) {
      values.push(value)
      return values
    },
    merge(values, others) {
      for (const value of others) values.push(value)
      return values
    },
    finish: (values) =>
      pick(
        typeof values[0] === 'number' ? Float64Array.from(values as number[]).sort() : values.sort(ascending),
      ),
    size: (values) => values.length,
  }
}

export const median: Definition = {
  define(call) {
    const middle = (sorted: ArrayLike<Numeric>): number =>
      Number(sorted[(sorted.length - 1) >> 1]) / 2 + Number(sorted[sorted.length >> 1]) / 2
    return { column: numericField(call), isNumeric: true, result: NUMBER, reducer: ranking(middle) }
  },
}

export const percentile: Definition = {
  define(call) {
    const expected = "a field and a percentage from 0 to 100, such as ['temp', 95]"
    const [argument, percent] = pair(call, expected)
    if (typeof percent !== 'number' || !(percent >= 0 && percent <= 100))
      throw invalid(call.path, `must be ${expected}.`)
    if (percent > 0 && percent < 1) {
      const meant = Number((percent * 100).toPrecision(10))
      throw invalid(call.path, `takes a percentage, not a fraction. Did you mean ${meant}?`)
    }
    const column = numericField({ ...call, argument })
    const nearestRank = (sorted: ArrayLike<Numeric>): Numeric =>
      sorted[Math.max(1, Math.floor((sorted.length * percent) / 100 + 0.5)) - 1]!
    return { column, isNumeric: true, result: valueOf(column), reducer: ranking(nearestRank) }
  },
}
