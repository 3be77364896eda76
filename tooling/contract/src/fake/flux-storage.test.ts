import { describe, expect, onTestFinished, test } from 'vitest'
import { readResponse } from '../compare/flux-response.js'
import { flux } from '../compare/flux.js'
import { load, type Target } from '../compare/language.js'
import { scratchBucket } from '../support/real-servers.js'
import { targets } from '../support/targets.js'

const WEEK = 604_800n * 1_000_000_000n
const ALL = 'from(bucket: "plant") |> range(start: 0)'

describe.each((await targets()).filter(({ generation }) => generation === 2))('Flux on $name', (server) => {
  async function bucketWith(lines: string[]): Promise<Target> {
    const bucket = await scratchBucket(server)
    onTestFinished(() => bucket.drop())
    const target = { ...server, bucket: bucket.name }
    await load(target, lines.join('\n'))
    return target
  }

  /** The rows of all tables, with the cells in the order of the columns' names. */
  async function rows(target: Target, query: string) {
    const { tables, error } = readResponse(await flux.send(target, query))
    if (error !== undefined) throw new Error(error)
    return tables.flatMap((table) => table.rows.map((row) => row.join(' ')))
  }

  const stored = (target: Target) =>
    rows(
      target,
      `${ALL} |> filter(fn: (r) => r._measurement == "out") |> map(fn: (r) => ({r with _time: int(v: r._time)}))
        |> drop(columns: ["_start", "_stop", "_measurement"])`,
    )

  test('to() writes a point for each row with a value, and takes the string columns for tags', async () => {
    const target = await bucketWith(['m,t=a v=1i 1', 'm,t=a v=2i 2', 'm,t=a v=5i 25'])
    const response = await flux.send(
      target,
      `from(bucket: "plant") |> range(start: 0, stop: time(v: 30)) |> aggregateWindow(every: 10ns, fn: sum)
        |> set(key: "_measurement", value: "out") |> set(key: "u", value: "x") |> to(bucket: "plant")`,
    )
    expect(readResponse(response).tables).toMatchObject([
      { heading: expect.stringMatching(/^to9 /), rows: { length: 3 } },
    ])
    expect(await stored(target)).toEqual(['v 10 3 a x', 'v 30 5 a x'])
  })

  test('to() takes the measurement, the time, the tags and the fields from where it is told', async () => {
    const target = await bucketWith(['m v=1 1'])
    await rows(
      target,
      `import "array"
      data = array.from(rows: [{name: "out", at: time(v: 7), a: "tag", b: "text", n: 2.5}])
      data |> to(bucket: "plant", measurementColumn: "name", timeColumn: "at", tagColumns: ["a"],
        fieldFn: (r) => ({b: r.b, n: uint(v: r.n), nan: r.n % 0.0, at: r.at}))`,
    )
    expect((await stored(target)).sort()).toEqual(['at 7 7 tag', 'b 7 text tag', 'n 7 2 tag'])
  })

  test('to() does not take a column that its field function reads for a tag', async () => {
    const target = await bucketWith(['m,t=a,u=b v=1 1'])
    await rows(
      target,
      `${ALL} |> set(key: "_measurement", value: "out") |> to(bucket: "plant", fieldFn: (r) => ({w: r.u}))`,
    )
    expect(await stored(target)).toEqual(['w 1 b a'])
  })

  test('to() reports a type conflict after its rows', async () => {
    const target = await bucketWith(['m v=1 1'])
    const { error } = readResponse(
      await flux.send(target, `${ALL} |> toInt() |> sort() |> to(bucket: "plant")`),
    )
    expect(error).toContain('field type conflict: input field "v" on measurement "m" is type integer')
  })

  test('a read ends at the shard where a field changes its type, and last() reads from the other end', async () => {
    const target = await bucketWith([
      'm v=1.5 1',
      `m v=2i ${WEEK}`,
      `m v=3.5 ${2n * WEEK}`,
      `m v=4i ${3n * WEEK}`,
    ])
    const values = (steps: string) => rows(target, `${ALL} ${steps} |> keep(columns: ["_value"])`)
    expect(await values('')).toEqual(['1.5'])
    expect(await values('|> first()')).toEqual(['1.5'])
    expect(await values('|> last()')).toEqual(['4'])
  })

  test('storage fails to sum a string field even if it has no point in the range', async () => {
    const target = await bucketWith(['m a="x" 1', 'm b=1 5000000000'])
    await expect(rows(target, 'from(bucket: "plant") |> range(start: 1) |> sum()')).rejects.toThrow(
      'unsupported input type for sum aggregate: string',
    )
  })
})
