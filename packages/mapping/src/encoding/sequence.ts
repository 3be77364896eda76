import { SHORTCUT_ROOM, type LineBuffer, type Prepared, type Shortcut } from '@influx-orm/core/internal'
import { generate, member } from '../generate.js'

type Values = Record<string, unknown>

/** Writes one part of a line from one value, which may be missing, or throws what is wrong with it. */
export type WriteValue = (value: unknown, out: LineBuffer, entity: Values) => void

/** One part of a line, and the property that gives its value, if any does. */
export interface Step {
  readonly property: string | undefined
  readonly write: WriteValue
  /** A quicker way to the same bytes, for the usual values. */
  readonly shortcut?: { readonly prefix: Prepared; readonly put: Shortcut } | undefined
}

export type Sequence = (entity: Values, out: LineBuffer) => void

/** The position stays in a variable, and the prefix stands in the code: more than twice as fast as `write`. */
function sourceOf({ property, shortcut }: Step, n: number): string {
  const read = `value = ${property === undefined ? 'undefined' : member(property)}`
  const write = `
    out.length = at
    write${n}(value, out, entity)
    view = out.reserve(room), at = out.length, limit = out.bytes.length - room`
  if (!shortcut) return read + write
  const { words, length } = shortcut.prefix
  return `${read}
    ${Array.from(words, (word, index) => `view.setInt32(at + ${index * 4}, ${word}, true)`).join('\n')}
    next = put${n}(view, at + ${length}, value, limit)
    if (next >= 0) at = next
    else {${write}
    }`
}

function generated(steps: readonly Step[]): Sequence | undefined {
  const room = steps.reduce(
    (sum, { shortcut }) => sum + (shortcut ? shortcut.prefix.length + SHORTCUT_ROOM : 0),
    0,
  )
  const bind = generate(
    ['steps'],
    `${steps.map((_, n) => `const write${n} = steps[${n}].write, put${n} = steps[${n}].shortcut?.put`).join('\n')}
    const room = ${room}
    return (entity, out) => {
      let view = out.reserve(room), at = out.length, limit = out.bytes.length - room, value, next
      ${steps.map(sourceOf).join('\n')}
      out.length = at
    }`,
  ) as ((steps: readonly Step[]) => Sequence) | undefined
  return bind?.(steps)
}

function interpreted(steps: readonly Step[]): Sequence {
  return (entity, out) => {
    for (const { property, write } of steps)
      write(property === undefined ? undefined : entity[property], out, entity)
  }
}

/** The function that takes the steps in turn. */
export function sequenceOf(steps: readonly Step[]): Sequence {
  return generated(steps) ?? interpreted(steps)
}
