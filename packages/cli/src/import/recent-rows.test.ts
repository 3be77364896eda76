import { expect, test } from 'vitest'
import { RecentRows } from './recent-rows.js'

test('remembers at least the last 250,000 rows, and reports no false overwrite', () => {
  const point = (row: number) => ({
    measurement: 'm',
    tags: { id: String(row % 1000) },
    fields: { v: 1 },
    time: BigInt(Math.floor(row / 1000)) * 1_000_000_000n,
  })
  const recent = new RecentRows()
  let overwrites = 0
  for (let row = 1; row <= 500_001; row++) if (recent.add(point(row), row) !== undefined) overwrites++
  expect(overwrites).toBe(0)
  expect([1, 250_001, 500_001].map((row) => recent.lineOf(point(row)))).toEqual([undefined, 250_001, 500_001])
})
