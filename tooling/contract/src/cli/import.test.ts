import { importFile, ImportError, type BadRow } from '@influx-orm/cli'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { sharedFile } from '../support/files.js'
import { targets } from '../support/targets.js'
import { dataset, dump } from './test-support/dataset.js'
import { envOf, run, scratchFolder } from './test-support/run.js'

const all = await targets()
const SAMPLES = [
  { file: 'weather.csv', rows: 2922, time: 'date', tags: ['location'] },
  { file: 'stocks.csv', rows: 560, time: 'date', tags: ['symbol'] },
  { file: 'vix-daily.csv', rows: 3952, time: 'Date', tags: [] },
].map((sample) => ({ ...sample, path: sharedFile(`data/${sample.file}`) }))

describe.each(all)('import into $name', (target) => {
  test('stores line protocol as the server would', async () => {
    const [imported, written] = [
      await target.connect({ precision: 's', defaultTags: { a: 'b' } }),
      await target.connect(),
    ]
    await written.write(dataset(target))
    const result = await importFile(imported, gzipSync(dataset(target)))
    expect(result).toMatchObject({ stored: target.generation === 1 ? 69 : 71, rejected: 0, warnings: [] })
    expect(await dump(target, imported)).toBe(await dump(target, written))
  })

  // InfluxDB 3 has no Flux, and InfluxDB 1 has it off by default.
  test.runIf(target.generation === 2)("stores the server's own annotated CSV", async () => {
    const [source, imported] = [await target.connect(), await target.connect()]
    // That CSV cannot carry a carriage return.
    await source.write(dataset(target).replace('cr\r', 'cr'))
    const response = await fetch(`${target.url}/api/v2/query?org=${target.org}`, {
      method: 'POST',
      headers: { authorization: `Token ${target.token}`, 'content-type': 'application/json' },
      body: JSON.stringify({
        query: `from(bucket: "${source.bucket!}") |> range(start: 1960-01-01)`,
        dialect: { annotations: ['group', 'datatype', 'default'] },
      }),
    })
    expect(await importFile(imported, response.body!)).toMatchObject({ rejected: 0, overwritten: 0 })
    expect(await dump(target, imported)).toBe(await dump(target, source))
  })

  test('reports the line of a row that the server rejects, and spells and types fields as they are stored', async () => {
    const client = await target.connect()
    await client.write('m temp=1,state=1,volts=1i,zip="a" 1710028800000000000')
    const bad: BadRow[] = []
    const csv =
      'T,TEMP,State,Volts,Zip\n1710028801,2,,230,101\n\n1710028802,3,on,231,102\n1710028803,4,,232,103\n'
    const result = await importFile(client, Buffer.from(csv), {
      measurement: 'm',
      time: 't',
      onBadRow: (row) => bad.push(row),
    })
    expect(result).toMatchObject({ stored: 2, rejected: 1 })
    expect(bad).toEqual([
      {
        line: 4,
        reason: expect.stringMatching(
          /(field type conflict|invalid column type).*keeps its first type/,
        ) as string,
      },
    ])
    expect((await client.schema.fields('m')).map(({ name }) => name)).toEqual([
      'state',
      'temp',
      'volts',
      'zip',
    ])
    expect(await client.influxql('SELECT volts, zip FROM m ORDER BY time DESC').first()).toMatchObject({
      volts: 232,
      zip: '103',
    })
  })

  // Years of weekly shards take InfluxDB 1 and 2 minutes to create.
  describe.runIf(target.isFake || target.generation === 3 || process.env.CONTRACT_SLOW)('public data', () => {
    test.for(SAMPLES)(
      '$file reads back equal',
      { timeout: 600_000 },
      async ({ path, rows, time, tags }, { skip }) => {
        skip(path === undefined, 'The file is not there.')
        const client = await target.connect()
        const flags = ['--measurement', 'm', '--time', time, ...tags.flatMap((tag) => ['--tags', tag])]
        const { code, stderr } = await run(['import', path!, ...flags], { env: envOf(target, client) })
        expect(stderr).toContain(`${rows.toLocaleString('en-US')} rows stored, 0 skipped, 0 rejected.`)
        expect(code).toBe(0)

        const [header, ...lines] = readFileSync(path!, 'utf8')
          .trim()
          .split(/\r?\n/)
          .map((line) => line.split(','))
        const expected = lines.map((cells) =>
          cells.map((cell, index) =>
            header![index] === time
              ? new Date(`${cell} UTC`)
              : Number.isNaN(Number(cell))
                ? cell
                : Number(cell),
          ),
        )
        const stored = (await client.influxql('SELECT * FROM m').toArray()).map((row) =>
          header!.map((name) => row[name === time ? 'time' : name]),
        )
        const sorted = (table: unknown[][]) => table.map((row) => JSON.stringify(row)).sort()
        expect(sorted(stored)).toEqual(sorted(expected))
      },
    )
  })
})

describe('the command', () => {
  const fake = all[0]!
  const csv = 'time,host,load\n2024-03-10,a,1\n2024-03-10,b,2\n2024-03-11,a,oops\n'

  test('prints the types, the bad rows, a warning and a summary', async () => {
    const env = envOf(fake, await fake.connect())
    expect(await run(['import', '-m', 'cpu'], { env, stdin: csv })).toEqual({
      code: 1,
      stdout: '',
      stderr: `Reading CSV:
  time  time (dates, in UTC unless they name a zone)
  host  string
  load  float
line 4: "load" holds "oops", which is not a finite number.
warning: 1 row overwrote an earlier one with the same time and tags: line 3 overwrote line 2. If a column tells them apart, add it to --tags.
2 rows stored, 0 skipped, 1 rejected.
`,
    })
  })

  test('a dry run needs no server', async () => {
    const { stdout } = await run(['import', '-', '-m', 'cpu', '--tags', 'host', '--dry-run', '--show', '1'], {
      stdin: csv,
    })
    expect(stdout).toBe('cpu,host=a load=1 1710028800000000000\n')
  })

  test('connects by a file of settings, and shows a bar on a terminal', async () => {
    const { bucket } = await fake.connect()
    const [config, file] = ['configs', 'cpu.lp'].map((name) => join(scratchFolder(), name)) as [
      string,
      string,
    ]
    writeFileSync(config, `[test]\nurl = "${fake.url}"\ntoken = "${fake.token}"\norg = "${fake.org}"\n`)
    writeFileSync(file, 'cpu load=1\n')
    const { code, stderr } = await run(
      ['import', file, '--config', config, '--profile', 'test', '--bucket', bucket!],
      { isTTY: true },
    )
    expect(stderr).toMatch(/█ 100% {2}1 row[^]*1 row stored, 0 skipped/)
    expect(code).toBe(0)
  })

  test.each([
    [['import', '-m', 'cpu', '--token', 'wrong-secret'], 3, /401.*0 rows stored/],
    [['import', '-m', 'cpu', '--bucket', 'nowhere'], 3, /nowhere/],
    [['import', '-m', 'cpu', '--tokn=wrong-secret'], 2, /unknown option '--tokn'/],
    [['import', '-m', 'cpu', '--concurrency', '0'], 2, /concurrency must be/],
    [['import', 'absent.csv'], 2, /no such file/],
    [['imprt'], 2, /Did you mean import/],
  ])('%j fails in one line', async (args, code, message) => {
    const env = envOf(fake, await fake.connect())
    const result = await run([...args, '-q'], { env, stdin: 'time,v\n2024-03-10,1\n' })
    expect(result.stderr).toMatch(/^error: .*\n$/)
    expect(result.stderr).toMatch(message)
    expect(result.stderr).not.toContain('wrong-secret')
    expect(result.code).toBe(code)
  })

  test.each([[[]], [['import']], [['copy']], [['pull']]])('%j --help has examples', async (args) => {
    expect(await run([...args, '--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Examples:') as string,
    })
  })

  test('a source that fails late leaves its earlier rows stored and counted', async () => {
    const client = await fake.connect()
    async function* source() {
      for (let row = 0; row < 20_000; row++)
        yield await Promise.resolve(`m v=1 ${1710028800000000000n + BigInt(row)}\n`)
      throw new Error('unplugged')
    }
    const error: unknown = await importFile(client, source()).catch((error: unknown) => error)
    expect(error).toBeInstanceOf(ImportError)
    expect(error).toMatchObject({ stored: 20_000, message: expect.stringContaining('unplugged') as string })
  })
})
