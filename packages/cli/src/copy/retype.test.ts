import type { FieldValue, StoredType } from '@influx-orm/core'
import { expect, test } from 'vitest'
import { retype } from './retype.js'

function converted(v: FieldValue, type: StoredType) {
  const point = { measurement: 'm', tags: {}, fields: { v }, time: 0n }
  retype(point, [['v', type]])
  return point.fields.v
}

test.each<[FieldValue, StoredType, FieldValue]>([
  ['-1.5', 'float', -1.5],
  ['1e3', 'integer', 1000n],
  [true, 'integer', 1n],
  [2 ** 60, 'integer', 1152921504606846976n],
  ['1,234', 'string', '1,234'],
])('%s becomes the %s %s', (value, type, expected) => {
  expect(converted(value, type)).toBe(expected)
})

test.each<[FieldValue, StoredType]>([
  ['1,234', 'float'],
  ['(5)', 'integer'],
  [1.5, 'integer'],
  [9007199254740993n, 'float'],
])('rejects %s as a %s', (value, type) => {
  expect(() => converted(value, type)).toThrow('"v" holds')
})
