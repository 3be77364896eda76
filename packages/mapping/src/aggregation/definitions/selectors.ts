import { invalid, isPlainObject, oneOf } from '@influx-orm/core/internal/util'
import { anyField, numericField } from './arguments.js'
import { arithmeticOf } from './arithmetic.js'
import type { Call, Computation, Definition, Numeric, ValueReducer } from './definition.js'
import { timeOf as timeResult, totalOf, valueOf } from './results.js'

interface Sample {
  readonly value: Numeric
  readonly time: bigint
}

/** Whether a value at a time takes the place of the one that is selected so far. */
type Beats = (value: Numeric, time: bigint, selected: Sample) => boolean

const SELECTORS = {
  first: (_, time, selected) => time < selected.time,
  last: (_, time, selected) => time > selected.time,
  min: (value, time, selected) =>
    value < selected.value || (value === selected.value && time < selected.time),
  max: (value, time, selected) =>
    value > selected.value || (value === selected.value && time < selected.time),
} satisfies Record<string, Beats>

type Selector = keyof typeof SELECTORS

function selecting(name: Selector, part: keyof Sample): ValueReducer<Sample | undefined, Numeric> {
  const beats: Beats = SELECTORS[name]
  const add = (selected: Sample | undefined, value: Numeric, time: bigint): Sample =>
    !selected || beats(value, time, selected) ? { value, time } : selected
  return {
    input: 'values',
    create: () => undefined,
    add,
    merge: (selected, other) => add(selected, other!.value, other!.time),
    finish: (selected) => selected![part],
  }
}

function selected(
  name: Selector,
  call: Pick<Call, 'model' | 'path' | 'argument'>,
): Omit<Computation, 'reducer'> {
  const isNumeric = name === 'min' || name === 'max'
  const column = isNumeric ? numericField(call) : anyField(call)
  return { column, isNumeric, result: valueOf(column) }
}

function selector(name: Selector): Definition {
  return {
    define(call) {
      // The time of a partial result is only within its window, which is enough to put partial results in order.
      const toState = ([value]: readonly unknown[], time: bigint): Sample => ({
        value: value as Numeric,
        time,
      })
      const reducer = { ...selecting(name, 'value'), pushdown: { partials: [name], toState } }
      return { ...selected(name, call), reducer }
    },
  }
}

export const first = selector('first')
export const last = selector('last')
export const min = selector('min')
export const max = selector('max')

export const timeOf: Definition = {
  define({ model, argument, path }) {
    const [entry, extra] = isPlainObject(argument) ? Object.entries(argument) : []
    if (!entry || extra)
      throw invalid(path, "must be one of first, last, min and max, such as { max: 'temp' }.")
    const name = oneOf(entry[0], Object.keys(SELECTORS) as Selector[], path)
    if (!model.time) throw invalid(path, `needs a timestamp in ${model.label}, whose type it gives.`)
    return {
      ...selected(name, { model, argument: entry[1], path: `${path}.${name}` }),
      result: timeResult(model.time),
      reducer: selecting(name, 'time'),
    }
  },
}

export const spread: Definition = {
  define(call) {
    const column = numericField(call)
    const add = (ends: Numeric[], value: Numeric): Numeric[] => {
      if (!(ends[0]! <= value)) ends[0] = value
      if (!(ends[1]! >= value)) ends[1] = value
      return ends
    }
    const reducer: ValueReducer<Numeric[], Numeric> = {
      input: 'values',
      create: () => [],
      add,
      merge: (ends, others) => others.reduce(add, ends),
      finish: ([least, greatest]) => arithmeticOf(column).minus(greatest!, least!),
      // InfluxDB 3's own spread is wrong for negative values.
      pushdown: { partials: ['min', 'max'], toState: (ends) => [...ends] as Numeric[] },
    }
    return { column, isNumeric: true, result: totalOf(column), reducer }
  },
}
