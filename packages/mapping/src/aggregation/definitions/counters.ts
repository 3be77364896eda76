import { numericField, unitOf } from './arguments.js'
import { arithmeticOf } from './arithmetic.js'
import type { Definition, Numeric, StepReducer } from './definition.js'
import { NUMBER, totalOf } from './results.js'

function sumOfSteps(fall: 'reset' | 'negative'): Definition {
  return {
    define(call) {
      const column = numericField(call)
      const arithmetic = arithmeticOf(column)
      const reducer: StepReducer<Numeric> = {
        input: 'steps',
        create: () => 0,
        add: (total, from, to) =>
          arithmetic.plus(total, fall === 'reset' && to < from ? to : arithmetic.minus(to, from)),
        merge: (total, other) => arithmetic.plus(total, other),
        finish: (total) => total,
      }
      return { column, isNumeric: true, result: totalOf(column), reducer }
    },
  }
}

export const increase = sumOfSteps('reset')
export const delta = sumOfSteps('negative')

/** One series' rises and the time that they took, and the added rates of the series that were merged in. */
interface Rates {
  readonly rise: number
  readonly nanoseconds: number
  readonly others: number | null
}

export const rate: Definition = {
  options: ['per'],
  define(call) {
    const column = numericField(call)
    const arithmetic = arithmeticOf(column)
    const per = unitOf(call, 'per')
    const plus = (a: number | null, b: number | null): number | null => (a === null ? b : a + (b ?? 0))
    const finish = ({ rise, nanoseconds, others }: Rates): number | null =>
      plus(nanoseconds === 0 ? null : rise / (nanoseconds / per), others)
    const reducer: StepReducer<Rates> = {
      input: 'steps',
      create: () => ({ rise: 0, nanoseconds: 0, others: null }),
      add: (rates, from, to, nanoseconds) =>
        to < from
          ? rates
          : {
              rise: rates.rise + Number(arithmetic.minus(to, from)),
              nanoseconds: rates.nanoseconds + nanoseconds,
              others: rates.others,
            },
      merge: (rates, other) => ({ ...rates, others: plus(rates.others, finish(other)) }),
      finish,
    }
    return { column, isNumeric: true, result: NUMBER, reducer }
  },
}
