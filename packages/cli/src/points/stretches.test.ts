import { Readable } from 'node:stream'
import { expect, test } from 'vitest'
import { Stretches } from './stretches.js'

test('a stretch reaches ten new weeks, and any number of earlier ones', async () => {
  const weeks = Array.from({ length: 25 }, (_, week) => week)
  const stretches = new Stretches<number>(
    Readable.from([weeks, weeks]),
    (week) => BigInt(week) * 604_800_000_000_000n,
  )
  const found: number[][] = []
  while (!stretches.isDone) {
    const items: number[] = []
    for await (const batch of stretches.next()) items.push(...batch)
    found.push(items)
  }
  expect(found).toEqual([weeks.slice(0, 10), weeks.slice(10, 20), [...weeks.slice(20), ...weeks]])
})
