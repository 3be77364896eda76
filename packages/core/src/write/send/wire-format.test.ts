import { expect, it } from 'vitest'
import { Batch } from '../batch/batch.js'
import { escapeForV3 } from './wire-format.js'

const STRING_ONLY = String.raw`m,a=b\ c s="C:\\ \"x\" \\",t="
\\" 1`

it('leaves a batch alone whose double backslashes are all in strings', () => {
  expect(escapeForV3(Batch.of([STRING_ONLY, STRING_ONLY]))).toBeUndefined()
})

it.each([
  [String.raw`m,p=\\host v=1 1`, String.raw`m,p=\\\\host v=1 1`],
  [String.raw`m,q="x,p=a\\,b v=1 1`, String.raw`m,q="x,p=a\\\,b v=1 1`],
  [String.raw`m s="\\",a\\b=1 1`, String.raw`m s="\\",a\\\\b=1 1`],
])('doubles the backslashes of the names in %s', (line, doubled) => {
  expect(escapeForV3(Batch.of([STRING_ONLY, line]))?.lines()).toEqual([STRING_ONLY, doubled])
})
