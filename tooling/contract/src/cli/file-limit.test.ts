import { copy, pull } from '@influx-orm/cli'
import { Writable } from 'node:stream'
import { setTimeout as delay } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { call } from '../support/real-servers.js'
import { targets } from '../support/targets.js'

const servers = (await targets()).filter(({ generation }) => generation === 3)
const T = 1710028800000000000n
const TEN_MINUTES = 600_000_000_000n
const POINTS = 40

if (servers.length === 0) test.skip('these tests need an InfluxDB 3 in CONTRACT_SERVERS')

describe.each(servers)('past the file limit of $name', (target) => {
  async function isPastLimit(db: string): Promise<boolean> {
    const query = call(target, 'POST', '/api/v3/query_sql', { db, q: 'SELECT * FROM m' })
    return query.then(
      () => false,
      (error: unknown) => /file limit/.test(String(error)),
    )
  }

  test('copy and pull read all there is', { timeout: 120_000 }, async ({ skip }) => {
    const [source, back] = [await target.connect(), await target.connect()]
    // Core keeps a file for each ten minutes, and writes them after a number of requests.
    const lines = Array.from({ length: POINTS }, (_, index) => {
      return `m,site=s${index % 3} n=${index === 25 ? 2n ** 60n : index}i ${T + BigInt(index) * TEN_MINUTES}`
    })
    for (const line of lines) await source.write(line)
    await delay(1000)
    skip(
      !(await isPastLimit(source.bucket!)),
      'Start the server with --query-file-limit 4 --wal-snapshot-size 1.',
    )

    expect((await pull(source)).code).toContain("@Field({ type: 'bigint' }) n?: bigint")
    let totalValues = 0
    const result = await copy(source, back, {
      slice: '1d',
      onProgress: (progress) => ({ totalValues } = progress),
    })
    expect(result).toMatchObject({ ok: true, stored: POINTS, counts: [{ expected: POINTS, found: POINTS }] })
    expect(totalValues).toBe(POINTS)
    for (const client of [source, back]) {
      let text = ''
      await copy(client, { stream: new Writable({ write: (chunk, _, done) => done(void (text += chunk)) }) })
      expect(text).toBe(`${lines.join('\n')}\n`)
    }
  })
})
