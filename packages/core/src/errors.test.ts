import { expect, it, vi } from 'vitest'
import { InfluxError, messageOf, QueryError, ValidationError, WriteError } from './errors.js'

it("recognises the errors of the package's other build", async () => {
  vi.resetModules()
  const other = await import('./errors.js')
  const error = new other.ValidationError('wrong')
  expect(other.ValidationError).not.toBe(ValidationError)
  expect([InfluxError, ValidationError, QueryError].map((type) => error instanceof type)).toEqual([
    true,
    true,
    false,
  ])
  expect(error.name).toBe('ValidationError')
})

it('keeps dropped points out of logs', () => {
  const cause = new ValidationError('wrong')
  const error = new WriteError('failed', {
    stored: 0,
    failed: 1,
    cause,
    dropped: [{ lines: ['m v=1 1'], inputs: [], error: cause }],
  })
  expect(error.lines).toEqual(['m v=1 1'])
  expect(JSON.stringify(error)).not.toContain('m v=1')
})

it('finds a message for anything that was thrown', () => {
  expect([new Error('a'), 'b', Object.create(null), undefined].map(messageOf)).toEqual([
    'a',
    'b',
    'no message',
    'undefined',
  ])
})
