import { duration, flux, influxql, instant, unsigned, type FluxValue } from '@influx-orm/core'
import { describe, expect, it } from 'vitest'
import { PATTERNS, SUBJECTS } from '../support/patterns.js'
import { targets } from '../support/targets.js'
import { failure } from './test-support/replay.js'

const TEXTS = [
  'a"b',
  'a\\',
  '${x}',
  "' OR 1=1 --",
  '$',
  '$"',
  '$\\',
  '$${x}',
  '$\n',
  '$5',
  'a\0b',
  'a\nb',
  'ñ😀',
  '\\x41',
  '// c',
]

describe.each(await targets())('on $name', (target) => {
  // Debian's InfluxDB 1.6 has no Flux, and nor has 3.
  const hasFlux = !target.version.startsWith('1.6') && target.generation !== 3

  async function withStrings(strings: string[]) {
    const client = await target.connect()
    await client.write(strings.map((s, index) => ({ measurement: 'm', fields: { s }, time: BigInt(index) })))
    return client
  }
  const rowsOf = (bucket: string) =>
    flux`from(bucket: ${bucket}) |> range(start: ${instant(0n)}, stop: ${instant(1000n)})`

  it('bound values stay values of their type', async () => {
    const client = await withStrings(TEXTS)
    for (const s of TEXTS)
      expect(await client.influxql(influxql`SELECT s FROM m WHERE s = ${s}`).toArray()).toMatchObject([{ s }])
    await client.write(['n i=9007199254740993i,f=1e21 1', 'n i=9007199254740992i,f=3 2'])
    const timesWhere = async (condition: any, params = {}) =>
      (
        await client
          .influxql(influxql`SELECT * FROM n WHERE ${condition} LIMIT ${5}`, { times: 'bigint', params })
          .toArray()
      ).map((row) => row.time)
    expect(await timesWhere(influxql`i = ${9007199254740993n}`)).toEqual([1n])
    expect(await timesWhere(influxql`f = ${1e21}`)).toEqual([1n])
    expect(await timesWhere(influxql`f = $own`, { own: 3 })).toEqual([2n])
    expect(
      await timesWhere(influxql`time >= ${instant(2n)} AND time < now() - ${duration('1h30m')}`),
    ).toEqual([2n])
  })

  it('a query that finds nothing gives no rows', async () => {
    const client = await withStrings(['one'])
    for (const query of ['SELECT * FROM absent', "SELECT s FROM m WHERE s = 'two'", 'SHOW TAG KEYS FROM m'])
      expect(await client.influxql(query).toArray()).toEqual([])
  })

  it('chunks of several series and statements give all rows', async () => {
    const client = await target.connect()
    await client.write(Array.from({ length: 20 }, (_, n) => `m,h=${n % 2} v=${n} ${n}`))
    const rows = await client
      .influxql('SELECT v FROM m GROUP BY h; SELECT count(v) FROM m', { chunkSize: 3 })
      .toArray()
    expect(rows.filter((row) => row.h === String((row.v as number) % 2))).toHaveLength(20)
    expect(rows.at(-1)).toMatchObject({ count: 20 })
  })

  it('a bad query and a missing language say so', async () => {
    const client = await target.connect()
    expect((await failure(client.influxql('SELEC 1').toArray())).code).toBe('query_failed')
    expect((await failure(client.flux('nope(').toArray())).code).toBe(
      hasFlux ? 'query_failed' : 'unsupported',
    )
    expect(await failure(client.sql('SELEC 1').toArray())).toMatchObject(
      target.generation === 3
        ? { code: 'query_failed' }
        : { code: 'unsupported', message: expect.stringContaining('Use client.influxql') },
    )
  })

  it.each(hasFlux ? ['influxql', 'flux', 'params'] : ['influxql'])(
    'a regex matches what it does in JavaScript, through %s',
    async (way) => {
      const client = await withStrings(SUBJECTS)
      const all = rowsOf(client.bucket!)
      const options = { times: 'bigint' } as const
      // InfluxQL on 3 misreads a backslash, \b and [\W] in any spelling. A repository tests those in the client.
      const isMisread = (regex: RegExp) => target.generation === 3 && /\\[\\b]|\[.*\\W/.test(regex.source)
      for (const regex of PATTERNS.filter((pattern) => !isMisread(pattern))) {
        const result =
          way === 'influxql'
            ? client.influxql(influxql`SELECT s FROM m WHERE s =~ ${regex} AND s !~ /never/`, options)
            : client.flux(
                flux`${all} |> filter(fn: (r) => r._value =~ ${way === 'flux' ? regex : flux`params.regex`} and r._value !~ /never/)`,
                { ...options, params: way === 'flux' ? undefined : { regex } },
              )
        const found = await result
          .toArray()
          .then((rows) => rows.map((row) => SUBJECTS[Number(row.time ?? row._time)]), String)
        expect.soft(found, String(regex)).toEqual(SUBJECTS.filter((subject) => regex.test(subject)))
      }
    },
  )

  describe.runIf(hasFlux)('Flux', () => {
    const VALUES: [FluxValue, string, unknown][] = [
      ...TEXTS.map((text): [FluxValue, string, unknown] => [text, 'x', text]),
      [3, 'x / 2.0', 1.5],
      [1e21, 'x', 1e21],
      [0.1 + 0.2, 'x', 0.30000000000000004],
      [-5e-324, 'x', -5e-324],
      [-Infinity, 'x', -Infinity],
      [7n, 'x / 2', 3],
      [-(2n ** 63n), 'x', -(2n ** 63n)],
      [unsigned(2n ** 64n - 1n), 'x', 2n ** 64n - 1n],
      [false, 'x', false],
      [instant(-1n), 'x', -1n],
      [new Date(1), 'x', 1_000_000n],
      [duration('1h30m'), 'int(v: x)', 5400e9],
      [duration('1y2mo'), 'string(v: x)', '1y2mo'],
      [['a', 'b'], 'contains(value: "b", set: x)', true],
      [Buffer.from('ñ"'), 'string(v: x)', 'ñ"'],
    ]
    // The Flux of 1.8 drops a duration's sign when it converts one, and cannot pass on a nested record.
    if (target.generation === 2)
      VALUES.push([duration('-1h30m'), 'int(v: x)', -5400e9], [{ 'a b': { c: 1n } }, 'x["a b"].c', 1])

    it.each(['a template', 'params'])('keeps each value and its type through %s', async (way) => {
      const client = await withStrings(['one'])
      for (const [value, expression, expected] of VALUES) {
        const script = flux`x = ${way === 'params' ? flux`params.x` : value}
          ${rowsOf(client.bucket!)} |> map(fn: (r) => ({ out: ${flux.raw(expression)} }))`
        const row = await client
          .flux(script, { times: 'bigint', params: way === 'params' ? { x: value } : undefined })
          .first()
          .catch(String)
        expect.soft(row, String(script)).toMatchObject({ out: expected })
      }
    })

    it.runIf(target.generation === 2)('has dictionaries, which 1.8 lacks', async () => {
      const client = await withStrings(['one'])
      const names = new Map([['one', 1n]])
      const get = (dict: any) => flux`${flux.import('dict')}.get(dict: ${dict}, key: r._value, default: 0)`
      const script = flux`${rowsOf(client.bucket!)} |> map(fn: (r) => ({ a: ${get(names)}, b: ${get(flux`params.names`)} }))`
      expect(await client.flux(script, { params: { names } }).first()).toMatchObject({ a: 1, b: 1 })
    })

    it("runs a dashboard's query unchanged, with v and now", async () => {
      const client = await target.connect()
      await client.write(['m v=1 1800', 'm v=2 3600', 'm v=3 5400', 'm v=4 7200'], { precision: 's' })
      const script = `// A cell\nimport "math"\nfrom(bucket: v.bucket) |> range(start: v.timeRangeStart, stop: v.timeRangeStop)`
      const v = {
        bucket: client.bucket!,
        timeRangeStart: duration('-1h'),
        timeRangeStop: new Date(7_000_000),
      }
      expect((await client.flux(script, { v, now: new Date(7_200_000) }).columns())._value).toEqual(
        Float64Array.of(2, 3),
      )
    })

    it('gives tables, and raw CSV in a dialect', async () => {
      const client = await target.connect()
      await client.write(['m,h=a v=1i 1', 'm,h=b v=2i 1'])
      const result = client.flux(
        flux`${rowsOf(client.bucket!)} |> keep(columns: ["h", "_value"]) |> yield(name: "mine")`,
      )
      const tables = []
      for await (const table of result.tables())
        tables.push([table.result, table.groupKey, table.columns[0], (await table.toArray()).length])
      const value = { name: '_value', type: 'long', isGroupKey: false }
      expect(tables).toEqual([
        ['mine', { h: 'a' }, value, 1],
        ['mine', { h: 'b' }, value, 1],
      ])
      expect(await result.text({ delimiter: ';', header: false, annotations: ['group'] })).toBe(
        '#group;false;false;false;true\r\n;mine;0;1;a\r\n;mine;1;2;b\r\n\r\n',
      )
    })

    // The fake has no engine whose timings it could report.
    it.skipIf(target.isFake)(
      'keeps the profilers apart from the data, or says that 1.8 has none',
      async () => {
        const client = await withStrings(['one'])
        const result = client.flux(rowsOf(client.bucket!))
        if (target.generation === 1) {
          expect((await failure(result.profile())).code).toBe('unsupported')
          return
        }
        const { rows, query, operators } = await result.profile()
        expect(rows).toMatchObject([{ _value: 'one' }])
        expect(query!.TotalDuration).toBeGreaterThan(0)
        expect(operators[0]).toHaveProperty('DurationSum')
        const own = flux`import "profiler"\noption profiler.enabledProfilers = ["query"]\n${rowsOf(client.bucket!)}`
        expect(await client.flux(own).toArray()).toHaveLength(1)
      },
    )
  })
})
