import type { ServerResponse } from 'node:http'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { WriteError, type InfluxError } from '../index.js'
import { reply, serve } from '../test-support/server.js'
import { tempDirectory } from '../test-support/spool.js'

const FAULTS = [
  '429',
  '500',
  '503',
  '401',
  '413',
  'reset',
  'stored, then reset',
  'half stored, then 500',
  'stall',
  'slow',
] as const

const scenario = fc.record({
  faults: fc.array(fc.oneof(fc.constant('ok' as const), fc.constantFrom(...FAULTS)), {
    maxLength: 30,
    size: 'max',
  }),
  // Few series and times, so that points are often rewritten.
  points: fc.array(
    fc.record({ series: fc.nat(2), time: fc.nat(7), isConflict: fc.nat(15).map((n) => n === 7) }),
    { minLength: 1, maxLength: 80, size: 'max' },
  ),
  steps: fc.array(fc.constantFrom('write', 'write', 'write', 'push', 'push', 'flush', 'abort'), {
    minLength: 1,
    maxLength: 12,
  }),
  generation: fc.constantFrom(2, 3),
  spoolBytes: fc.constantFrom(undefined, undefined, 1024, 2 ** 20),
  batchSize: fc.integer({ min: 1, max: 12 }),
  concurrency: fc.integer({ min: 1, max: 4 }),
  maxBuffered: fc.integer({ min: 4, max: 60 }),
  maxRetries: fc.constantFrom(0, 2, Infinity, Infinity),
})

const idOf = (line: string) => Number(/ id=(\d+)/.exec(line)![1])
const keyOf = (line: string) => line.replace(/ .* /, ' ')
const ascending = (ids: number[]) => ids.toSorted((a, b) => a - b)

/** A store that rejects type conflicts as its major version does, and suffers one fault for each request. */
function faultyStore(faults: string[], generation: number) {
  const values = new Map<string, number>()
  const everStored = new Set<number>()
  const stalls: string[][] = []
  const isGood = (line: string) => !line.includes('v=1i')
  const store = (lines: string[]) => {
    for (const line of lines.filter(isGood)) {
      values.set(keyOf(line), idOf(line))
      everStored.add(idOf(line))
    }
  }

  function respond(lines: string[], response: ServerResponse) {
    const bad = lines.filter((line) => !isGood(line)).length
    if (bad === 0 || generation === 2) store(lines)
    if (bad === 0) return reply(response, 204)
    const message =
      generation === 2
        ? `partial write: field type conflict: input field "v" on measurement "m" is type integer, already exists as type float dropped=${bad}`
        : "line protocol parse failed: invalid column type for column 'v', expected float, got iox::column_type::field::integer"
    return reply(response, generation === 2 ? 422 : 400, { message })
  }

  function handle(lines: string[], response: ServerResponse) {
    const fault = faults.shift() ?? 'ok'
    if (fault === 'stored, then reset') store(lines)
    if (fault === 'half stored, then 500') store(lines.slice(0, lines.length >> 1))
    if (fault === 'ok') respond(lines, response)
    else if (fault === 'slow') setTimeout(() => response.destroyed || respond(lines, response), 3)
    else if (fault.endsWith('reset')) response.destroy()
    else if (fault === 'stall') stalls.push(lines)
    else reply(response, Number(fault.slice(-3)))
  }
  return { values, everStored, stalls, handle }
}

it('accounts for every point, stores what it acknowledges, and lets the later value win, under any faults', async () => {
  const stores: ReturnType<typeof faultyStore>[] = []
  const server = await serve(({ lines, query }, response) =>
    stores[Number(query.bucket)]!.handle(lines, response),
  )
  const [client, directory] = [server.client(), tempDirectory()]
  const seen = { retried: 0, dropped: 0, rewritten: 0 }

  const property = fc.asyncProperty(
    scenario,
    async ({ faults, points, steps, generation, maxRetries, spoolBytes, ...options }) => {
      const store = faultyStore([...faults], generation)
      const lines = points.map(
        ({ series, time, isConflict }, id) => `m,s=${series} id=${id},v=1${isConflict ? 'i' : ''} ${time}`,
      )
      const toHook: string[] = []
      const errors = new Set<WriteError>()
      const timeouts = new Set<InfluxError>()
      const noteTimeout = (error: InfluxError) => error.code === 'timeout' && timeouts.add(error)
      let acknowledged = 0
      const writer = client.writer({
        ...options,
        bucket: String(stores.push(store) - 1),
        flushInterval: 1,
        spool: spoolBytes ? { directory, maxBytes: spoolBytes } : undefined,
        timeout: { write: faults.includes('stall') ? 40 : 0 },
        retry: { maxRetries },
        onAcknowledge: (event) => (acknowledged += event.points),
        onRetry: ({ error }) => noteTimeout(error),
        onDrop: (dropped) => {
          noteTimeout(dropped.error)
          toHook.push(...dropped.lines)
        },
      })
      const note = (error: unknown) => {
        if (!(error instanceof WriteError)) throw error
        errors.add(error)
      }

      for (let at = 0, turn = 0; at < lines.length; turn++) {
        const step = steps[turn % steps.length]
        const some = lines.slice(at, (at += 1 + (turn % 4)))
        if (step === 'write') await writer.write(some).catch(() => {})
        else writer.push(some)
        if (step === 'flush') await writer.flush().catch(note)
        if (step === 'abort' && turn < 6) await writer.flush({ signal: AbortSignal.timeout(2) }).catch(note)
      }
      // A spool keeps its points through a 401, which ends a flush.
      while (spoolBytes && writer.stats.buffered > 0) await writer.flush().catch(note)
      await writer.close().catch(note)

      const handedBack = new Set(toHook.map(idOf))
      const kept = lines.filter((line) => !handedBack.has(idOf(line)))
      expect(toHook.filter((line) => line !== lines[idOf(line)])).toEqual([])
      expect(handedBack.size).toBe(toHook.length)
      expect(ascending([...errors].flatMap((error) => error.lines.map(idOf)))).toEqual(
        ascending([...handedBack]),
      )
      expect(acknowledged).toBe(kept.length)
      expect(writer.stats).toMatchObject({
        accepted: lines.length,
        acknowledged,
        dropped: toHook.length,
        buffered: 0,
      })
      expect(kept.filter((line) => !store.everStored.has(idOf(line)))).toEqual([])
      // A request that the client has aborted may still be stored, which no client can prevent.
      const wasLeft =
        timeouts.size > store.stalls.length || [...errors].some(({ code }) => code === 'aborted')
      if (!wasLeft) expect(kept.filter((line) => store.values.get(keyOf(line))! < idOf(line))).toEqual([])

      seen.retried += writer.stats.retried
      seen.dropped += toHook.length
      seen.rewritten += store.everStored.size - store.values.size
    },
  )
  await fc.assert(property, { seed: 4, numRuns: 160, endOnFailure: true })
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(100)
})
