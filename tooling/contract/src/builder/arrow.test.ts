import { flux } from '@influx-orm/core'
import { toArrowBatches, toArrowTable, writeArrow } from '@influx-orm/core/arrow'
import {
  Bool,
  DateDay,
  Float64,
  Int32,
  Int64,
  List,
  Field,
  makeData,
  makeVector,
  Table,
  tableFromIPC,
  tableToIPC,
  TimestampMicrosecond,
  Utf8,
  vectorFromArray,
} from 'apache-arrow'
import { describe, expect, test } from 'vitest'
import { targets } from '../support/targets.js'

const MICROSECONDS = [1700000000000001n, 1700000000000002n, 1700000000000003n]

const frame = () =>
  new Table({
    at: makeVector(makeData({ type: new TimestampMicrosecond(), data: BigInt64Array.from(MICROSECONDS) })),
    site: vectorFromArray(['a', 'a', null]),
    temp: vectorFromArray([1.5, null, 3], new Float64()),
    big: vectorFromArray([2n ** 63n - 1n, -1n, null], new Int64()),
    small: vectorFromArray([1, 2, 3], new Int32()),
    note: vectorFromArray(['x', null, 'ñ'], new Utf8()),
    ok: vectorFromArray([true, false, null], new Bool()),
  })
const OPTIONS = { measurement: 'm', tags: ['site'], time: 'at' }

/** After a trip through Arrow's own format, which checks that the table is well made. */
function columnsOf(table: Table, timeColumn: string) {
  const read = tableFromIPC(tableToIPC(table))
  const entries = read.schema.fields.map(({ name, type }) => {
    const vector = read.getChild(name)!
    return [
      name,
      [String(type), ...(name === timeColumn ? vector.data[0]!.values.slice(0, vector.length) : vector)],
    ]
  })
  return Object.fromEntries(entries)
}

const EXPECTED = {
  site: ['Utf8', 'a', 'a', null],
  temp: ['Float64', 1.5, null, 3],
  big: ['Int64', 2n ** 63n - 1n, -1n, null],
  small: ['Int64', 1n, 2n, 3n],
  note: ['Utf8', 'x', null, 'ñ'],
  ok: ['Bool', true, false, null],
}
const TIMES = ['Timestamp<NANOSECOND, UTC>', ...MICROSECONDS.map((time) => time * 1000n)]

describe.each(await targets())('Arrow on $name', (target) => {
  test('a table is written, and read back exactly through InfluxQL', async () => {
    const client = await target.connect()
    await writeArrow(client, frame(), OPTIONS)
    const table = await toArrowTable(client.influxql('SELECT * FROM m', { integers: ['big', 'small'] }))
    expect(columnsOf(table, 'time')).toMatchObject({ ...EXPECTED, time: TIMES })
    expect((await toArrowTable(client.influxql('SELECT * FROM absent'))).numRows).toBe(0)
  })

  test('a slice and a column of dates keep their own rows and times', async () => {
    const client = await target.connect()
    await writeArrow(client, frame().slice(2), OPTIONS)
    await writeArrow(
      client,
      new Table({ at: vectorFromArray([new Date('2024-03-10')], new DateDay()), temp: vectorFromArray([9]) }),
      { measurement: 'm', time: 'at' },
    )
    expect(await client.influxql('SELECT temp FROM m', { times: 'bigint' }).toArray()).toMatchObject([
      { temp: 3, time: MICROSECONDS[2]! * 1000n },
      { temp: 9, time: 1710028800n * 10n ** 9n },
    ])
  })

  test('an unknown or unwritable column is rejected', async () => {
    const client = await target.connect()
    await expect(writeArrow(client, frame(), { ...OPTIONS, tags: ['sites'] })).rejects.toThrow(
      'Did you mean "site"?',
    )
    const nested = new Table({ list: vectorFromArray([[1]], new List(new Field('item', new Float64()))) })
    await expect(writeArrow(client, nested, { measurement: 'm' })).rejects.toThrow(
      '"list" is of the type List',
    )
  })

  test.runIf(target.generation === 2)(
    'Flux gives its declared types, and a batch for each schema',
    async () => {
      const client = await target.connect()
      await writeArrow(client, frame(), OPTIONS)
      const all = flux`from(bucket: ${client.bucket!}) |> range(start: 0)`
      const pivoted = flux`${all} |> pivot(rowKey: ["_time"], columnKey: ["_field"], valueColumn: "_value") |> group() |> sort(columns: ["_time"])`
      expect(columnsOf(await toArrowTable(client.flux(pivoted)), '_time')).toMatchObject({
        ...EXPECTED,
        _time: TIMES,
      })

      const types = new Set<string>()
      let rows = 0
      for await (const batch of toArrowBatches(client.flux(all))) {
        types.add(String(batch.getChild('_value')!.type))
        rows += batch.numRows
      }
      expect([rows, [...types].sort()]).toEqual([11, ['Bool', 'Float64', 'Int64', 'Utf8']])
      await expect(toArrowTable(client.flux(all))).rejects.toThrow('Pivot the fields')
    },
  )
})
