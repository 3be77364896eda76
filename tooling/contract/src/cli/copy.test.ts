import { copy, CopyError, importFile, type Transform } from '@influx-orm/cli'
import { EventEmitter } from 'node:events'
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { call } from '../support/real-servers.js'
import { targets } from '../support/targets.js'
import { dataset, dump, misleadInfluxQl } from './test-support/dataset.js'
import { envOf, run, scratchFolder } from './test-support/run.js'

const all = await targets()
const fake = all[0]!
const T = 1710028800000000000n
const HOUR = 3_600_000_000_000n
const hourly = Array.from({ length: 10 }, (_, hour) => `m v=${hour}i ${T + BigInt(hour) * HOUR}`)

describe.each(all)('copy from $name', { timeout: 60_000 }, (target) => {
  async function filled(lines: string | string[]) {
    const client = await target.connect()
    await client.write(lines)
    return client
  }

  test('to the fake and back is identical', async () => {
    const [source, between, back] = [await target.connect(), await fake.connect(), await target.connect()]
    await importFile(source, Buffer.from(dataset(target)))
    for (const result of [await copy(source, between), await copy(between, back)]) {
      expect(result).toMatchObject({ ok: true, rejected: 0 })
      expect(result.counts.map(({ expected, found }) => found - expected)).toEqual([0, 0, 0, 0, 0])
    }
    const original = await dump(target, await filled(dataset(target)))
    expect(original).toContain('9223372036854775807')
    expect(await dump(target, back)).toBe(original)
  })

  // Only InfluxDB 2 has mappings that lead InfluxQL elsewhere.
  test.runIf(target.generation === 2)('is exact where only Flux reaches the bucket', async () => {
    const lines = `${dataset(target)}\nedge s="'%0D%25",f=123456789012345680000 1710028800000000001`
    const [source, back] = [await filled(lines), await target.connect()]
    const original = await dump(target, source)
    await misleadInfluxQl(target, source, await filled('decoy v=1 1710028800000000000'))
    const { ok, counts } = await copy(source, back)
    expect(ok && counts.every(({ expected, found }) => expected === found)).toBe(true)
    expect(await dump(target, back)).toBe(original)
  })

  test('keeps a tag and a field of one name, large floats, and the minimum and maximum timestamps', async () => {
    // InfluxDB 3 cannot hold a tag and a field of one name. A point in the last ten minutes of time makes 3.10.1
    // panic when it persists it, after which it takes no more writes.
    const [field, end] = target.generation === 3 ? ['b', 9223371599999999999n] : ['a', 9223372036854775806n]
    const lines = [`m,a=x ${field}=1,f=1e20 -9223372036854775806`, `m,a=x f=123456789012345680000 ${end}`]
    const [source, back] = [await filled(lines), await target.connect()]
    expect(await copy(source, back)).toMatchObject({ ok: true, stored: 2 })
    expect(await dump(target, back)).toBe(await dump(target, source))
  })

  test('writes each kind of value and name to a file as it was stored', async () => {
    const lines = [
      `Odd\\ "m".x,Tag\\,"=a\\ b f=-0,i=-9223372036854775808i,s="" ${T}`,
      `Odd\\ "m".x f=5e-324,i=0i,s="2024-03-10T00:00:00" ${T + HOUR + 1n}`,
      `Odd\\ "m".x f=9007199254740994,i=9007199254740993i,s="\\\\ \\" \n" ${T + 48n * HOUR}`,
    ]
    const { stdout } = await run(['copy', '--to-file', '-'], { env: envOf(target, await filled(lines)) })
    expect(stdout).toBe(`${lines.join('\n')}\n`)
  })

  test('takes some measurements and a range, without its stop', async () => {
    const source = await filled([...hourly, `other v=1 ${T + HOUR}`])
    const args = [
      '-m',
      'm',
      '--start',
      '2024-03-10T01:00:00Z',
      '--stop',
      '2024-03-10T03:00:00Z',
      '--to-file',
      '-',
    ]
    const { code, stdout, stderr } = await run(['copy', ...args], { env: envOf(target, source) })
    expect(stdout).toBe(`${hourly[1]!}\n${hourly[2]!}\n`)
    expect(stderr).toMatch(/^m +2 +2\n2 points copied, 0 not. The counts match.$/m)
    expect(code).toBe(0)
  })

  test('resumes into a gzipped file', async () => {
    const [source, back] = [await filled(hourly), await target.connect()]
    const file = join(scratchFolder(), 'm.lp.gz')
    const stopping = new AbortController()
    const onProgress = ({ points }: { points: number }) => (points === 4 ? stopping.abort() : undefined)
    const error = (await copy(source, { file }, { slice: '2h', signal: stopping.signal, onProgress }).catch(
      (error: unknown) => error,
    )) as CopyError
    expect(error).toBeInstanceOf(CopyError)
    expect(error.resume).toBe(T + 2n * HOUR)
    await expect(copy(source, { file })).rejects.toThrow('--overwrite')
    expect(await copy(source, { file }, { resume: error.resume })).toMatchObject({ ok: true, stored: 8 })
    expect(String(gunzipSync(readFileSync(file)))).toBe(`${hourly.join('\n')}\n`)
    await importFile(back, file)
    expect(await dump(target, back)).toBe(await dump(target, source))
  })

  test.each([[['copy', '--overwrite', '--to-file']], [['pull']]])(
    '%j fails if the source is not there',
    async (args) => {
      const file = join(scratchFolder(), 'backup.lp')
      writeFileSync(file, 'old')
      const env = envOf(target, { bucket: 'contract_absent' })
      const { code, stdout, stderr } = await run(args.length > 1 ? [...args, file] : args, { env })
      expect(stderr).toMatch(/^error: .*(not found|not find).*contract_absent/)
      expect([code, stdout, readFileSync(file, 'utf8')]).toEqual([3, '', 'old'])
    },
  )

  test('an empty source is no failure', async () => {
    expect(await copy(await target.connect(), await fake.connect())).toMatchObject({
      ok: true,
      read: 0,
      warnings: [],
    })
  })

  // Only InfluxDB 1 has several policies in one database.
  test.runIf(target.generation === 1)('names the retention policies that it leaves out', async () => {
    const source = await filled(hourly)
    const db = source.bucket!
    await call(target, 'POST', `/query?q=CREATE RETENTION POLICY yearly ON ${db} DURATION INF REPLICATION 1`)
    const { code, stderr } = await run(['copy', '-q', '--to-file', '-'], { env: envOf(target, source) })
    expect([code, stderr]).toEqual([
      0,
      expect.stringMatching(`^warning: The retention policy "${db}/yearly" was left out.*\n$`),
    ])
    const back = await fake.connect()
    expect((await copy(source, back, { bucket: `${db}/yearly` })).warnings).toEqual([
      expect.stringContaining(`${db}/autogen`),
    ])
    await expect(copy(source, back, { bucket: `${db}/absent` })).rejects.toThrow('retention policy not found')
  })

  test('renames a measurement within its bucket, and turns a tag into a field', async () => {
    const old = [`m,id=7,site=a v=1 ${T}`, `m,site=a v=2 ${T + 1n}`]
    const source = await filled(old)
    const env = envOf(target, source)
    for (const flags of [['same'], ['moved', '--tags-to-fields', 'id', '--types', 'id=integer']]) {
      const { code, stderr } = await run(['copy', '-m', 'm', '--to-measurement', ...flags], { env })
      expect([code, stderr]).toEqual([
        0,
        expect.stringContaining('2 points copied, 0 not. The counts match.'),
      ])
    }
    await copy(source, source, {
      measurements: ['m'],
      transform: (point) => ({ ...point, measurement: 'own' }),
    })
    await expect(
      copy(source, source, { transform: (point) => ({ ...point, fields: { v: 0 } }) }),
    ).rejects.toThrow('which it reads')
    const expected = [
      ...['m', 'same', 'own'].flatMap((name) => old.map((line) => name + line.slice(1))),
      ...[`moved,site=a v=1,id=7i ${T}`, `moved,site=a v=2 ${T + 1n}`],
    ]
    expect(await dump(target, source)).toBe(await dump(target, await filled(expected)))
  })

  test('a transform changes, drops and adds points', async () => {
    const [source, back] = [await filled(hourly.slice(0, 3)), await target.connect()]
    const { counts } = await copy(source, back, {
      transform: (point) => {
        if (point.fields.v === 0n) return undefined
        point.tags.n = point.tags.n === undefined ? 'first' : 'shared'
        return point.fields.v === 1n
          ? point
          : [point, { ...point, measurement: 'late', time: point.time + 1n }]
      },
    })
    expect(counts).toEqual([
      { measurement: 'm', expected: 2, found: 2 },
      { measurement: 'late', expected: 1, found: 1 },
    ])
    const expected = [
      `m,n=first v=1i ${T + HOUR}`,
      `m,n=first v=2i ${T + 2n * HOUR}`,
      `late,n=first v=2i ${T + 2n * HOUR + 1n}`,
    ]
    expect(await dump(target, back)).toBe(await dump(target, await filled(expected)))
  })

  // On InfluxDB 3 a field has one type for all time.
  test.skipIf(target.generation === 3)(
    'a field whose type differs between shards needs a choice',
    async () => {
      const [week2, week4] = [T + 336n * HOUR, T + 672n * HOUR]
      const [source, back] = [
        await filled([`m v=1.5 ${T}`, `m v=2i ${week2}`, `m v="3" ${week4}`]),
        await target.connect(),
      ]
      await expect(copy(source, back)).rejects.toThrow(
        /"v" of "m" is float and integer and string.*--types v=float/,
      )
      expect(await copy(source, back, { types: { v: 'float' } })).toMatchObject({
        ok: true,
        counts: [{ expected: 3, found: 3 }],
      })
      expect(await dump(target, back)).toBe(
        await dump(target, await filled([`m v=1.5 ${T}`, `m v=2 ${week2}`, `m v=3 ${week4}`])),
      )
    },
  )

  test('reports what the target rejects, and the counts that then differ', async () => {
    const [source, taken] = [await fake.connect(), await filled(`m v="text" ${T - HOUR}`)]
    await source.write([`m v=1i ${T}`, `m w=1i ${T + 1n}`])
    const env = { ...envOf(fake, source), ...envOf(target, taken, 'INFLUX_TO') }
    const { code, stderr } = await run(['copy', '--start', '2024-03-10'], { env })
    expect(stderr).toMatch(
      /^m v=1i \d+: .*(field type conflict|invalid column type)[^]*1 missing\n1 point copied, 1 not. The counts differ/,
    )
    expect(code).toBe(1)
  })

  test.runIf(target.generation === 3)(
    'a tag and a field of one name are rejected by InfluxDB 3, and the rest is stored',
    async () => {
      const [source, back] = [await fake.connect(), await target.connect()]
      await source.write([`m,a=x v=1 ${T}`, `m,a=x a=1 ${T + 1n}`])
      expect(await copy(source, back)).toMatchObject({
        ok: false,
        stored: 1,
        rejected: 1,
        counts: [{ expected: 2, found: 1 }],
      })
    },
  )

  test.runIf(target.generation === 1)('unsigned fields come to InfluxDB 1 only as another type', async () => {
    const [source, back] = [await fake.connect(), await target.connect()]
    await source.write([`m u=7u ${T}`, `m u=18446744073709551615u ${T + 1n}`])
    await expect(copy(source, back)).rejects.toThrow('--types u=integer')
    expect(await copy(source, back, { types: { u: 'integer' } })).toMatchObject({
      ok: false,
      stored: 1,
      rejected: 1,
    })
    expect(await dump(target, back)).toBe(await dump(target, await filled(`m u=7i ${T}`)))
  })
})

const real = all.slice(1)
const pairs = real.flatMap((from) =>
  real.filter((to) => to.generation !== from.generation).map((to) => ({ from, to })),
)

test.for(pairs)(
  'copy from $from.name to $to.name is identical',
  { timeout: 60_000 },
  async ({ from, to }) => {
    const [source, copied, written] = [await from.connect(), await to.connect(), await to.connect()]
    for (const client of [source, written]) await client.write(dataset(from, to))
    const { code } = await run(['copy'], {
      env: { ...envOf(from, source), ...envOf(to, copied, 'INFLUX_TO') },
    })
    expect(code).toBe(0)
    expect(await dump(to, copied)).toBe(await dump(to, written))
  },
)

test('Ctrl-C prints a time from which a resumed copy completes', async () => {
  const [source, back] = [await fake.connect(), await fake.connect()]
  await source.write(Array.from({ length: 100 }, (_, hour) => `m v=1 ${T + BigInt(hour) * HOUR}`))
  const [args, env, signals] = [
    ['copy', '--to-bucket', back.bucket!],
    envOf(fake, source),
    new EventEmitter(),
  ]
  const running = run([...args, '--slice', '1h'], { env, signals })
  while ((await back.influxql('SELECT v FROM m').toArray()).length < 3);
  signals.emit('SIGINT')
  const { code, stderr } = await running
  expect(code).toBe(130)
  const [, time] = /^error: Interrupted\. .* --resume (\S+)\n$/.exec(stderr)!
  const resumed = await run([...args, '--resume', time!], { env })
  expect(resumed.stderr).toMatch(/^m +100 +100\n\d\d points copied, 0 not. The counts match/m)
})

test('a file is replaced only once the new one is complete', async () => {
  const source = await fake.connect()
  await source.write(hourly)
  const file = join(scratchFolder(), 'm.lp')
  writeFileSync(file, 'old', { mode: 0o600 })
  let resume: bigint | undefined
  for (const failing of [3n, 7n]) {
    const transform: Transform = (point) => (point.fields.v === failing ? expect.unreachable() : point)
    const error = await copy(source, { file, overwrite: true }, { slice: '2h', resume, transform }).catch(
      (error: unknown) => error,
    )
    resume = (error as CopyError).resume
    expect([resume, readFileSync(file, 'utf8')]).toEqual([T + (failing - 1n) * HOUR, 'old'])
  }
  await copy(source, { file, overwrite: true }, { resume })
  expect(readFileSync(file, 'utf8')).toBe(`${hourly.join('\n')}\n`)
  expect([statSync(file).mode & 0o777, existsSync(`${file}.partial`)]).toEqual([0o600, false])
  expect(await copy(source, { file }, { stop: T + 1n, resume: T + 1n })).toMatchObject({ ok: true, read: 0 })
})

test('points that differ only in a tag that becomes a field are counted as missing', async () => {
  const source = await fake.connect()
  await source.write([`m,id=1 v=1 ${T}`, `m,id=2 v=1 ${T}`])
  expect(await copy(source, source, { toMeasurement: 'n', tagsToFields: ['id'] })).toMatchObject({
    ok: false,
    counts: [{ measurement: 'n', expected: 4, found: 2 }],
  })
})

test.each([
  [[], 'are the same bucket'],
  [['--to-measurement', 'm'], 'which it reads'],
  [['--to-measurement', 'n', '--tags-to-fields', 'id'], 'no tag "id"'],
  [['--to-file', '-', '-m', 'mm'], 'Did you mean "m"?'],
  [['--to-file', '-', '--types', 'w=float'], 'no field "w"'],
  [['--to-file', '-', '--start', '-1h', '--stop', '-2h'], 'must be before --stop'],
  [['--to-file', '-', '--slice', '1mo'], '--slice must be'],
  [['--to-file', '-', '--to-bucket', 'b'], 'cannot be used with'],
])('rejects copy %j', async (args, message) => {
  const source = await fake.connect()
  await source.write(hourly)
  expect(await run(['copy', ...args], { env: envOf(fake, source) })).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(message) as string,
  })
})
