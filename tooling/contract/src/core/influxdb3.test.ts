import { influxql, sql } from '@influx-orm/core'
import { describe, expect, it } from 'vitest'
import { recording } from '../support/files.js'
import { readInfluxQl } from './test-support/reference.js'
import { failure, replay, type RecordedResponse, type Step } from './test-support/replay.js'

const steps = recording<Step>('v3/http.json')
const writes = recording<{ bodies: string[]; responses: RecordedResponse[]; stored: string }>(
  'v3/writes.json',
)
const step = (name: string) => steps.find((each) => each.name === name)!

/** Responds to each path as its first recording does, or as the named step does. */
function influxDb3(name?: string) {
  const candidates = name ? [step(name), ...steps] : steps
  return replay((path) => candidates.find(({ request }) => request.path.split('?')[0] === path)!.response)
}

describe('InfluxDB 3, as recorded', () => {
  it('responds to ping and health, and has no ready', async () => {
    const { client } = await influxDb3()
    expect(await client.ping()).toEqual({ generation: 3, version: '3.10.1', build: 'Core' })
    expect((await client.health()).status).toBe('pass')
    expect((await failure(client.ready())).code).toBe('unsupported')
  })

  it('says what to use in place of Flux and delete', async () => {
    const { client } = await influxDb3()
    expect(await failure(client.flux('buckets()').toArray())).toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('Use client.sql'),
    })
    expect(await failure(client.delete({ start: 0n, stop: 1n }))).toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('retention'),
    })
  })

  it('gets the SQL request that it was recorded with', async () => {
    const { client, requests } = await influxDb3('sql, bound values')
    const rows = await client.sql(sql`SELECT a FROM m WHERE h = ${'a'} AND a > ${1.5}`).toArray()
    expect(rows).toEqual([{ a: 2 }, { a: 4 }])
    const recorded = step('sql, bound values')
      .request.body!.replace('$h', '$$p0')
      .replace('$a', '$$p1')
      .replace('"h":', '"p0":')
      .replace('"a":', '"p1":')
    expect(requests.at(-1)!.body).toBe(recorded)
  })

  it('gives exact SQL rows, with times in UTC', async () => {
    const rows = await (await influxDb3()).client.sql('SELECT * FROM m ORDER BY time').toArray()
    expect(rows.at(-1)).toEqual({
      a: 5,
      b: null,
      h: 'x"y',
      i: 9007199254740993n,
      ok: true,
      s: '',
      time: new Date(0),
      u: 7,
    })
  })

  it('gets a double quote as a bound value, which it cannot read in a literal', async () => {
    const { client, requests } = await influxDb3('a bound one works')
    expect(await client.influxql(influxql`SELECT a FROM m WHERE h = ${'x"y'}`).toArray()).toMatchObject([
      { a: 5 },
    ])
    expect(new URLSearchParams(requests[0]!.body).get('params')).toBe('{"p0":"x\\"y"}')
  })

  it('names an unknown database, and does not retry a bad query that gave 500', async () => {
    expect((await failure((await influxDb3('unknown database')).client.influxql('q').toArray())).code).toBe(
      'not_found',
    )
    const { client, requests } = await influxDb3('sql, unknown column')
    expect(await failure(client.sql('q').toArray())).toMatchObject({
      code: 'query_failed',
      message: expect.stringContaining('No field named zz'),
    })
    expect(requests.map(({ path }) => path)).toEqual(['/api/v3/query_sql'])
  })

  it('gets each backslash of a tag twice, since it stores one for two', async () => {
    const { stored } = writes.find(({ bodies }) => bodies[0] === 'm,p=a\\\\b v=1 1')!
    expect(readInfluxQl(stored).rows).toMatchObject([{ p: 'a\\b' }])
    const { client, requests } = await influxDb3()
    await client.write({ measurement: 'm', tags: { p: 'a\\\\b' }, fields: { v: 1 }, time: 1n })
    expect(requests.at(-1)!.body).toBe('m,p=a\\\\\\\\b v=1 1\n')
  })

  it.each([
    ['m v="x" 2', 'm v=1', 'm v=1 1\nm v="x" 2\nm v=3 3'],
    ['m v=1 2', 'm,v=tag w=1', 'm,v=tag v=1 1'],
    ['m c=-.5 2', 'm v=1', 'm a=1e+21,b=1E-7,c=-.5,d=5. 1'],
  ])(
    'loses only the bad point %s, though it stores nothing of a rejected batch',
    async (bad, series, recorded) => {
      const good = [1, 3, 4].map((time) => `${series} ${time}`)
      const rejection = writes.find(({ bodies }) => bodies[0] === recorded)!.responses[0]!
      const stored: string[] = []
      const { client, requests } = await replay(() => {
        const lines = requests.at(-1)!.body.trimEnd().split('\n')
        if (lines.includes(bad)) return rejection
        stored.push(...lines)
        return { status: 204, body: '' }
      })
      expect(await failure(client.write(good.toSpliced(1, 0, bad)))).toMatchObject({
        stored: 3,
        lines: [bad],
      })
      expect(stored).toEqual(good)
    },
  )
})
