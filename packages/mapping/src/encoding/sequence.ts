import {
  SHORTCUT_ROOM,
  type LineBuffer,
  type Prepared,
  type Shortcut,
} from '@influx-orm/core/internal/line-protocol'
import { generate, member } from '../generate.js'

type Values = Record<string, unknown>

/** Writes one part of a line from one value, which may be missing, or throws what is wrong with it. */
export type WriteValue = (value: unknown, out: LineBuffer, entity: Values) => void

/** One part of a line, and the property that gives its value, if any does. */
export interface Step {
  readonly property: string | undefined
  readonly write: WriteValue
  /** A quicker way to the same bytes, for the usual values. */
  readonly shortcut?: (Shortcut & { readonly prefix: Prepared }) | undefined
}

export type Sequence = (entity: Values, out: LineBuffer) => void

function readSource({ property }: Step): string {
  return `value = ${property === undefined ? 'undefined' : member(property)}`
}

/** A step's code. Keeping the position in a variable and the prefix in the code is much faster than `write`. */
function writeSource(step: Step, n: number): string {
  const write = `
    out.length = at
    write${n}(value, out, entity)
    view = out.reserve(room), at = out.length, limit = out.bytes.length - room`
  if (!step.shortcut) return readSource(step) + write
  const { words, length } = step.shortcut.prefix
  return `${readSource(step)}
    ${Array.from(words, (word, index) => `view.setInt32(at + ${index * 4}, ${word}, true)`).join('\n')}
    next = put${n}(view, at + ${length}, value, limit)
    if (next >= 0) at = next
    else {${write}
    }`
}

/** A value that passes still takes a byte, by which the encoder can tell that there was one. */
function trialSource(step: Step, n: number): string {
  return `${readSource(step)}
    ${step.shortcut ? `if (passes${n}(value)) out.byte(0)\nelse` : ''} write${n}(value, out, entity)`
}

function generated(steps: readonly Step[]): Sequence | undefined {
  const rooms = steps.map(({ shortcut }) => (shortcut ? shortcut.prefix.length + SHORTCUT_ROOM : 0))
  const bindings = steps.map(
    (_, n) =>
      `const write${n} = steps[${n}].write, { passes: passes${n}, put: put${n} } = steps[${n}].shortcut ?? {}`,
  )
  const bind = generate(
    ['steps'],
    `${bindings.join('\n')}
    const room = ${rooms.reduce((sum, room) => sum + room, 0)}
    const write = (entity, out) => {
      let view = out.reserve(room), at = out.length, limit = out.bytes.length - room, value, next
      ${steps.map(writeSource).join('\n')}
      out.length = at
    }
    const trial = (entity, out) => {
      let value
      ${steps.map(trialSource).join('\n')}
    }
    return (entity, out) => (out.isTrial ? trial(entity, out) : write(entity, out))`,
  ) as ((steps: readonly Step[]) => Sequence) | undefined
  return bind?.(steps)
}

function interpreted(steps: readonly Step[]): Sequence {
  return (entity, out) => {
    for (const { property, write } of steps)
      write(property === undefined ? undefined : entity[property], out, entity)
  }
}

/** Returns the function that runs these steps in order. */
export function sequenceOf(steps: readonly Step[]): Sequence {
  return generated(steps) ?? interpreted(steps)
}
