import { duration, flux } from '@influx-orm/core'
import { expect, test } from 'vitest'
import { takeOption, taskScript } from './script.js'

test('the options go after the imports, with those that the parameters need', () => {
  const params = { raw: new Uint8Array([255]), back: duration('-1h'), text: '"}\n' }
  expect(
    taskScript({ name: 'a"b', every: '90m', offset: '-1d', params, flux: flux`${flux.import('math')}.pi` }),
  ).toBe(
    [
      'import "math"',
      'import "contrib/bonitoo-io/hex"',
      'option task = {name: "a\\"b", every: 1h30m, offset: -24h}',
      'option params = {raw: hex.bytes(v: "ff"), back: -1h, text: "\\"}\\n"}',
      'math.pi',
    ].join('\n'),
  )
})

test('generating a script from its own output gives the same text', () => {
  const parts = { name: 't', cron: '0 * * * *', params: { a: { b: 1n } } }
  const script = taskScript({ ...parts, flux: 'import "a"\n\n// Ours.\nbuckets()\n' })
  expect(taskScript({ ...parts, flux: script })).toBe(script)
  expect(taskScript({ flux: script })).toBe(script)
})

test("a new schedule keeps the script's own concurrency and retry", () => {
  const own = 'option task = {name: "retry: 9", every: 1h, concurrency: 4, // retry: 8\n retry: 2}\nbuckets()'
  expect(taskScript({ name: 't', cron: '0 * * * *', flux: own })).toBe(
    'option task = {name: "t", cron: "0 * * * *", concurrency: 4, retry: 2}\nbuckets()',
  )
})

test('ignores an option inside a string or a comment', () => {
  const rest = '// option task = {\nx = "option task = {}"\n'
  const option = 'option task = {name: "}", // }\n more: {a: 1}}'
  expect(takeOption(`${rest}${option}\n`, 'task')).toEqual({ option, rest })
  expect(takeOption(rest, 'task')).toEqual({ option: undefined, rest })
})

test.each([
  [{ every: undefined }, 'set either every or cron'],
  [{ cron: '* * * * *' }, 'set either every or cron'],
  [{ every: '500ms' }, 'every must be whole seconds'],
  [{ every: '0s' }, 'every must be at least 1s'],
  [{ every: '1h} x = {' }, 'every must be a duration'],
  [{ name: undefined }, 'name must be'],
  [{ flux: ' ' }, 'flux must be Flux'],
  [{ params: [] }, 'params must be an object'],
])('rejects %j', (parts: any, message) => {
  expect(() => taskScript({ name: 't', every: '1h', flux: 'buckets()', ...parts })).toThrow(message)
})
