import { columnOf } from '../../query/where.js'
import { anyField, numericField } from './arguments.js'
import { arithmeticOf, isInteger } from './arithmetic.js'
import type { Definition, Numeric, ValueReducer } from './definition.js'
import { COUNT, NUMBER, totalOf } from './results.js'

export const count: Definition = {
  define(call) {
    const column = call.argument === '*' ? undefined : anyField(call)
    const reducer: ValueReducer<number> = {
      input: 'values',
      create: () => 0,
      add: (total) => total + 1,
      merge: (total, other) => total + other,
      finish: (total) => total,
      pushdown: { partials: [column ? 'count' : 'entities'], toState: ([total]) => total as number },
    }
    return { column, isNumeric: false, result: COUNT, reducer }
  },
}

export const countDistinct: Definition = {
  define({ model, argument, path }) {
    const reducer: ValueReducer<Set<unknown>> = {
      input: 'values',
      create: () => new Set(),
      add: (values, value) => values.add(value),
      merge(values, others) {
        for (const value of others) values.add(value)
        return values
      },
      finish: (values) => values.size,
      size: (values) => values.size,
    }
    return { column: columnOf(model, argument, path), isNumeric: false, result: COUNT, reducer }
  },
}

/** A server's sum of integers wraps around at 64 bits. Their mean, a float, shows how many times it did. */
function unwrapped([wrapped, average, n]: readonly unknown[]): bigint {
  const turns = Math.round((Number(average) * Number(n) - Number(wrapped)) / 2 ** 64)
  return (wrapped as bigint) + (BigInt(turns) << 64n)
}

export const sum: Definition = {
  define(call) {
    const column = numericField(call)
    const arithmetic = arithmeticOf(column)
    const reducer: ValueReducer<Numeric, Numeric> = {
      input: 'values',
      create: () => 0,
      add: (total, value) => arithmetic.plus(total, value),
      merge: (total, other) => arithmetic.plus(total, other),
      finish: (total) => total,
      pushdown: isInteger(column)
        ? { partials: ['sum', 'mean', 'count'], toState: unwrapped }
        : { partials: ['sum'], toState: ([total]) => total as number },
    }
    return { column, isNumeric: true, result: totalOf(column), reducer }
  },
}

export const mean: Definition = {
  define(call) {
    const reducer: ValueReducer<{ count: number; sum: number; known?: number }, Numeric> = {
      input: 'values',
      create: () => ({ count: 0, sum: 0 }),
      add(state, value) {
        state.count++
        state.sum += Number(value)
        return state
      },
      merge: (a, b) => ({ count: a.count + b.count, sum: a.sum + b.sum }),
      finish: (state) => state.known ?? state.sum / state.count,
      // A server counts and sums in two passes, so a write between them would skew sum / count. Its mean is safe.
      pushdown: {
        partials: ['mean', 'count'],
        enoughAlone: 1,
        toState: (values) => {
          const [known, n = 1] = values as [number, number?]
          return { count: n, sum: known * n, known }
        },
      },
    }
    return { column: numericField(call), isNumeric: true, result: NUMBER, reducer }
  },
}

/** Welford's running moments. `squares` adds up the squared distances from the mean. */
interface Moments {
  count: number
  mean: number
  squares: number
}

export const stddev: Definition = {
  define(call) {
    const reducer: ValueReducer<Moments, Numeric> = {
      input: 'values',
      create: () => ({ count: 0, mean: 0, squares: 0 }),
      add(state, value) {
        const distance = Number(value) - state.mean
        state.mean += distance / ++state.count
        state.squares += distance * (Number(value) - state.mean)
        return state
      },
      merge(a, b) {
        const [n, distance] = [a.count + b.count, b.mean - a.mean]
        const squares = a.squares + b.squares + (distance ** 2 * a.count * b.count) / n
        return { count: n, mean: a.mean + (distance * b.count) / n, squares }
      },
      finish: (state) => (state.count < 2 ? null : Math.sqrt(state.squares / (state.count - 1))),
      pushdown: {
        partials: ['mean', 'count', 'stddev'],
        toState: (values) => {
          const [average, n, deviation] = values as [number, number, number | null]
          return { count: n, mean: average, squares: (deviation ?? 0) ** 2 * (n - 1) }
        },
      },
    }
    return { column: numericField(call), isNumeric: true, result: NUMBER, reducer }
  },
}
