import type { LineBuffer } from '@influx-orm/core/internal'
import { generate, member } from '../generate.js'

/** Writes one part of a line from one value, which may be missing. */
export type WriteValue = (value: unknown, out: LineBuffer, entity: Record<string, unknown>) => void

/** One part of a line, and the property that gives its value, if any does. */
export interface Step {
  readonly property: string | undefined
  readonly write: WriteValue
}

export type Sequence = (entity: Record<string, unknown>, out: LineBuffer) => void

/** The function that takes the steps in turn. Written out, each call has one target, which V8 can inline. */
export function sequenceOf(steps: readonly Step[]): Sequence {
  const calls = steps.map(
    ({ property }, n) => `write${n}(${property === undefined ? 'undefined' : member(property)}, out, entity)`,
  )
  const bind = generate(
    steps.map((_, n) => `write${n}`),
    `return (entity, out) => { ${calls.join('\n')} }`,
  ) as ((...writers: WriteValue[]) => Sequence) | undefined
  if (bind) return bind(...steps.map(({ write }) => write))
  return (entity, out) => {
    for (const { property, write } of steps)
      write(property === undefined ? undefined : entity[property], out, entity)
  }
}
