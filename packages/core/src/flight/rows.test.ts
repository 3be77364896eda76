import { describe, expect, test } from 'vitest'
import { InfluxError } from '../errors.js'
import { rawPlanner, type Row, type RowOptions } from '../result/raw-rows.js'
import { SqlParser } from '../sql/parser.js'
import { messagesOf, RECORDED, STORED } from '../test-support/flight.js'
import { nanosecondsPast } from '../time/exact-date.js'
import { MessageReader } from './messages.js'
import { readRows } from './rows.js'

async function read(chunks: Buffer[], options: RowOptions = {}, timeColumns?: string[]) {
  const rows: Row[] = []
  for await (const batch of readRows(chunks, rawPlanner<Row>(options, timeColumns))) rows.push(...batch)
  return rows
}

const byteByByte = (body: Buffer) => Array.from(body, (byte) => Buffer.of(byte))

describe.each(RECORDED)('the recorded response of $name', ({ flight, jsonl }) => {
  test.each<[RowOptions, string[]]>([
    [{}, []],
    [{ integers: 'bigint' }, ['time']],
    [{}, Array.from('abcdefghiu')],
    [{ times: 'bigint' }, Array.from('abcdefghiu')],
  ])(
    'gives the rows of its JSON, whole and split at every byte, with %j and times in %j',
    async (options, times) => {
      const expected: Row[] = []
      new SqlParser(rawPlanner<Row>(options, times)).push(Buffer.from(jsonl), expected)
      expect(await read([flight], options, times)).toStrictEqual(expected)
      expect(await read(byteByByte(flight), options, times)).toStrictEqual(expected)
    },
  )
})

test('stored values come back as they were written', async () => {
  const text = '\uFEFFa long string, with "😀"'
  const expected = [
    { time: -1500n, g: 1e21 },
    { time: 1700000000123456789n, g: null, s: 'a', f: 1, i: 2, u: 2n ** 64n - 1n, b: true, t: 'x' },
    { time: 1720000001000000000n, g: null, s: 'é', f: -1.5, i: -(2n ** 53n) - 1n, u: 3, b: false, t: text },
  ]
  expect(await read([STORED.flight], { times: 'bigint' })).toEqual(expected)
})

test('a response gives the same messages wherever it is cut in two', () => {
  const messagesIn = (...chunks: Buffer[]) => {
    const reader = new MessageReader()
    const copies = chunks.flatMap((chunk) =>
      Array.from(
        reader.push(chunk),
        ({ header, body }) => `${header.toString('hex')} ${body.toString('hex')}`,
      ),
    )
    return copies.join()
  }
  const { flight } = STORED
  const whole = messagesIn(flight)
  for (let at = 0; at <= flight.length; at++)
    expect(messagesIn(flight.subarray(0, at), flight.subarray(at))).toBe(whole)
})

test('a Date keeps its nanoseconds, before 1970 too', async () => {
  const dates = (await read([STORED.flight])).map(({ time }) => time as Date)
  expect(dates.map((date) => [date.getTime(), nanosecondsPast(date)])).toEqual([
    [-1, 998_500],
    [1700000000123, 456_789],
    [1720000001000, 0],
  ])
})

test('a body that ends inside a message is an error', async () => {
  const [schema, batch] = messagesOf(STORED.flight)
  for (const length of [1, 5, 6, batch!.length - 1])
    await expect(read([schema!, batch!.subarray(0, length)])).rejects.toThrow(/cut short inside a message/)
})

test('messages that are too large, compressed or out of order are named', async () => {
  const [schema, batch] = messagesOf(STORED.flight)
  await expect(read([Buffer.of(0, 0x10, 0, 0, 1)])).rejects.toThrow(
    /268435457 bytes is over the limit of 256 MiB/,
  )
  await expect(read([Buffer.of(1, 0, 0, 0, 1, 0)])).rejects.toThrow(/compressed/)
  await expect(read([batch!])).rejects.toThrow(/rows come before their schema/)
  await expect(read([schema!, schema!])).rejects.toThrow(/out of place/)
})

test('a damaged byte gives rows or an InfluxError, and nothing else', { timeout: 60_000 }, async () => {
  const [schema, batch] = messagesOf(STORED.flight)
  const whole = Buffer.concat([schema!, batch!])
  let failures = 0
  for (let at = 0; at < whole.length; at++) {
    const damaged = Buffer.from(whole)
    damaged[at]! ^= 0x41
    await read([damaged]).catch((error: unknown) => {
      failures++
      expect(error, `byte ${at}`).toBeInstanceOf(InfluxError)
    })
  }
  expect(failures).toBeGreaterThan(0)
})
