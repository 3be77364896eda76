import { LineBuffer } from '@influx-orm/core/internal/line-protocol'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { defineMeasurement, Field, field, Measurement, tag, timestamp } from '../index.js'
import { descriptionOf } from '../model/model.js'
import { sequenceOf, type Step } from './sequence.js'
import { fieldSteps, tagSteps, timeStep } from './steps.js'

const optional = { optional: true } as const
const Declared = defineMeasurement('m', {
  site: tag(optional),
  f: field('float', optional),
  i: field('integer', optional),
  s: field('string', optional),
  time: timestamp(),
})

@Measurement('m')
class Undeclared {
  @Field() any: unknown
}

const model = descriptionOf(Declared)
const steps = [
  ...tagSteps(model, new Map()),
  ...fieldSteps(model, new Map()),
  ...fieldSteps(descriptionOf(Undeclared), new Map()),
  timeStep(model, 'ns'),
]

const text = fc.string({ unit: fc.constantFrom(...'a ,="\\\n\té温😀'.split(''), 'x'.repeat(150)) })
const number = fc.oneof(
  fc.double(),
  fc.maxSafeInteger(),
  fc.integer().map((digits) => digits / 10_000),
)
/** Mostly a value of the right kind, and sometimes one that is missing or wrong. */
const mostly = (usual: fc.Arbitrary<unknown>) =>
  fc.oneof({ arbitrary: usual, weight: 12 }, fc.constantFrom(undefined, null, '', true, 1n, '1', 1.5))

const entities = fc.record({
  site: mostly(
    fc.oneof(
      text,
      text.map((value) => value.toWellFormed().replace(/[\n\t]/g, '')),
    ),
  ),
  f: mostly(number),
  i: mostly(fc.maxSafeInteger()),
  s: mostly(text),
  any: mostly(fc.oneof(number, text)),
  time: mostly(fc.date({ min: new Date('1960'), max: new Date('2270') })).filter((time) => time != null),
})

function outcome(
  write: ReturnType<typeof sequenceOf>,
  entity: Record<string, unknown>,
  start: number,
  isTrial = false,
) {
  const out = new LineBuffer(isTrial)
  out.length = start
  try {
    write(entity, out)
    return isTrial ? 'passed' : out.bytes.toString('hex', start, out.length)
  } catch (error) {
    return (error as Error).message
  }
}

// The plain way is held against String, BigInt and Buffer in core.
test('shortcuts give the bytes and the errors of the plain way, wherever the buffer ends', () => {
  const quick = sequenceOf(steps)
  const plain = sequenceOf(steps.map((step): Step => ({ ...step, shortcut: undefined })))
  expect(steps.filter((step) => step.shortcut)).toHaveLength(6)
  fc.assert(
    fc.property(entities, fc.nat(512), (entity, start) => {
      expect(outcome(quick, entity, start)).toBe(outcome(plain, entity, start))
      expect(outcome(quick, entity, start, true)).toBe(outcome(plain, entity, start, true))
    }),
    { seed: 11, numRuns: 5_000 },
  )
})
