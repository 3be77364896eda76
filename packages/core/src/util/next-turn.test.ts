import { expect, it, onTestFinished, vi } from 'vitest'
import { readAnnotatedCsv } from '../index.js'
import { serve } from '../test-support/server.js'
import { point, times } from '../test-support/values.js'

it('a long read and a long write end under fake timers', async () => {
  const server = await serve()
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const chunk = ',1.5\n'.repeat(20_000)
  async function* csv() {
    yield* ['#datatype,double\n,v\n', ...times(6, () => chunk)]
  }
  expect(await readAnnotatedCsv(csv()).toArray()).toHaveLength(120_000)
  await server.client().write(times(3_000, point))
  expect(server.lines()).toHaveLength(3_000)
})
