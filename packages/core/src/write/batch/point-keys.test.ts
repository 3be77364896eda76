import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Batch } from './batch.js'

it('finds just the batches that share a series and a time, whatever the order of tags', () => {
  const time = fc.constantFrom(
    '5',
    '-1700000000000000000',
    '-170000000000000000',
    '1700000000000000000',
    '1700000000000000001',
    '1700000001000000000',
  )
  const point = fc.record({
    host: fc.constantFrom('a', 'b', 'c\\ d'),
    time,
    isSwapped: fc.boolean(),
    value: fc.nat(),
  })
  const points = fc.array(point, { minLength: 1, maxLength: 4 })
  const batchOf = (list: any[]) =>
    Batch.of(
      list.map(
        ({ host, time, isSwapped, value }) =>
          `m,${isSwapped ? `z=1,host=${host}` : `host=${host},z=1`} v=${value} ${time}`,
      ),
    )
  fc.assert(
    fc.property(points, points, (ours, theirs) => {
      const shared = ours.some((a) => theirs.some((b) => a.host === b.host && a.time === b.time))
      expect(batchOf(ours).mayOverlap(batchOf(theirs))).toBe(shared)
    }),
    { seed: 4, numRuns: 2000 },
  )
})
