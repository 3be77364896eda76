import { isTyped } from '@influx-orm/core/internal/line-protocol'
import { invalid, oneOf } from '@influx-orm/core/internal/util'
import { fieldValue } from '../../query/where.js'
import { anyField, numericField, pair, unitOf } from './arguments.js'
import type { Call, Computation, Definition, Numeric, SegmentReducer } from './definition.js'
import { NUMBER } from './results.js'

interface Area {
  /** In the field's unit times nanoseconds. */
  area: number
  nanoseconds: number
}

function overArea(call: Call, finish: (state: Area) => number): Computation {
  const [interpolate = 'linear', path] = call.option('interpolate')
  const reducer: SegmentReducer<Area, Numeric> = {
    input: 'segments',
    interpolate: oneOf(interpolate, ['linear', 'previous'], path),
    create: () => ({ area: 0, nanoseconds: 0 }),
    add(state, from, to, nanoseconds) {
      state.area += ((Number(from) + Number(to)) / 2) * nanoseconds
      state.nanoseconds += nanoseconds
      return state
    },
    merge: (a, b) => ({ area: a.area + b.area, nanoseconds: a.nanoseconds + b.nanoseconds }),
    finish,
  }
  return { column: numericField(call), isNumeric: true, result: NUMBER, reducer }
}

export const integral: Definition = {
  options: ['unit', 'interpolate'],
  define(call) {
    const unit = unitOf(call, 'unit')
    return overArea(call, ({ area }) => area / unit)
  },
}

export const timeWeightedMean: Definition = {
  options: ['interpolate'],
  define: (call) => overArea(call, ({ area, nanoseconds }) => area / nanoseconds),
}

export const durationIn: Definition = {
  options: ['unit'],
  define(call) {
    const [argument, given] = pair(call, "a field and one of its values, such as ['state', 'on']")
    const column = anyField({ ...call, argument })
    if (given === null || given === undefined) throw invalid(call.path, `needs a value of ${column.path}.`)
    const stored = fieldValue(column, 'eq', given)
    const wanted = isTyped(stored, 'unsigned')
      ? stored.value
      : column.type === 'integer'
        ? Number(stored)
        : stored
    const unit = unitOf(call, 'unit')
    const reducer: SegmentReducer<number> = {
      input: 'segments',
      interpolate: 'previous',
      create: () => 0,
      add: (total, value, _, nanoseconds) => (value === wanted ? total + nanoseconds : total),
      merge: (total, other) => total + other,
      finish: (total) => total / unit,
    }
    return { column, isNumeric: false, result: NUMBER, reducer }
  },
}
