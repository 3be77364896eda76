import { influxql, unsigned, ValidationError, type Point } from '@influx-orm/core'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { targets } from '../support/targets.js'

const awkward = fc.constantFrom(
  ...'\\\\ ,="\'#/$.%+&;_'.split(''),
  'ñ',
  '温',
  '😀',
  '\u00a0',
  '\u2028',
  '\x7f',
  '\x01',
)
const rare = fc.constantFrom('\n', '\r', '\t', '\0', '\ud800', '\ufeff', '\ufffd')
const unit = fc.oneof(
  { arbitrary: awkward, weight: 30 },
  { arbitrary: fc.constantFrom('a', 'B', '7'), weight: 30 },
  rare,
)
const name = fc.oneof(
  { arbitrary: fc.string({ unit, minLength: 1, maxLength: 4 }), weight: 15 },
  fc.string({ unit: 'binary', minLength: 1, maxLength: 3 }),
  fc.constantFrom('time', '_field', '__proto__', 'constructor', 'select', 'name'),
)

const WEEK = 604_800n * 10n ** 9n
const LAST_ON_3 = 9_223_371_599_999_999_999n
// Each week that holds a point costs the server a shard.
const time = fc
  .tuple(
    fc.constantFrom(-9223372036854775806n, -WEEK, 1_710_000_000_000_000_000n, 9223372036854775806n - WEEK),
    fc.bigInt(0n, WEEK),
  )
  .map(([start, offset]) => start + offset)

const sample = fc.record({
  measurement: name,
  names: fc.uniqueArray(name, { minLength: 6, maxLength: 6 }),
  tag: fc.string({ unit, minLength: 1, maxLength: 6 }),
  text: fc.string({ unit: fc.oneof(awkward, unit, fc.constantFrom('\n', '\r\n', '\0')), maxLength: 8 }),
  integer: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  large: fc.bigInt(0n, 2n ** 64n - 1n),
  float: fc.double({ noNaN: true, noDefaultInfinity: true }),
  flag: fc.boolean(),
  time,
})

describe.each(await targets())('on $name', (target) => {
  it('any point comes back exactly, or is rejected before it is sent', async () => {
    const client = await target.connect()
    const expected = new Map<string, Record<string, unknown>>()
    const writer = client.writer({ batchSize: 50 })
    let rejected = 0
    for (const [index, { names, tag, text, integer, large, float, flag, ...rest }] of fc
      .sample(sample, { seed: 8, numRuns: 600 })
      .entries()) {
      const measurement = index % 2 ? `${rest.measurement}~${index}` : `${index}~${rest.measurement}`
      const time = target.generation === 3 && rest.time > LAST_ON_3 ? LAST_ON_3 : rest.time
      const [t, s, i, u, f, b] = names as [string, string, string, string, string, string]
      const fields = { [s]: text, [i]: integer, [f]: float, [b]: flag }
      // InfluxDB 1 has no unsigned integers.
      const extra = target.generation !== 1 && { [u]: unsigned(large) }
      const point: Point = { measurement, tags: { [t]: tag }, fields: { ...fields, ...extra }, time }
      try {
        await writer.write(point)
        // InfluxDB 3 stores -0, but its InfluxQL prints it as 0.
        const printed = target.generation === 3 && float === 0 && { [f]: 0 }
        expected.set(measurement, {
          ...point.tags,
          ...fields,
          ...printed,
          ...(extra && { [u]: large }),
          time,
        })
      } catch (error) {
        expect(error).toBeInstanceOf(ValidationError)
        rejected++
      }
    }
    await writer.close()
    expect(expected.size).toBeGreaterThan(150)
    expect(rejected).toBeGreaterThan(50)

    const all = [...expected]
    for (let at = 0; at < all.length; at += 50) {
      const some = all.slice(at, at + 50)
      const statements = some.map(([measurement]) => influxql`SELECT * FROM ${influxql.id(measurement)}`)
      const rows = await client.influxql(influxql.join(statements, ';'), { times: 'bigint' }).toArray()
      // JSON does not tell the float 3 from the integer, so a number is read in the type that was written.
      const typed = rows.map((row, index) =>
        Object.entries(row).map(([key, value]) => {
          const type = typeof some[index]?.[1][key]
          return [
            key,
            type === 'bigint' ? BigInt(value as number) : type === 'number' ? Number(value) : value,
          ]
        }),
      )
      expect(typed.map((entries) => new Map(entries as [string, unknown][]))).toEqual(
        some.map(
          ([measurement, values]) => new Map(Object.entries({ _measurement: measurement, ...values })),
        ),
      )
    }
  })
})
