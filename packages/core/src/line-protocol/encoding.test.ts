import { describe, expect, it } from 'vitest'
import { unsigned, ValidationError } from '../index.js'
import { reply, serve } from '../test-support/server.js'
import { failure, times } from '../test-support/values.js'

const base = { measurement: 'm', fields: { v: 1 }, time: 1n }

async function sent(source: any, options = {}) {
  const server = await serve()
  await server.client({ generation: 2 }).write(source, options)
  return server.requests[0]!
}

describe('a point is rejected before anything is sent', () => {
  it.each<[string, object, string]>([
    ['a tag that ends in a backslash', { tags: { drive: 'E:\\' } }, 'tags.drive'],
    ['a line break in a tag', { tags: { room: 'a\nb' } }, 'tags.room'],
    ['a tab in a tag', { tags: { room: 'a\tb' } }, 'tags.room'],
    ['a backslash before a space', { tags: { room: 'a\\ b' } }, 'tags.room'],
    ['a number as a tag', { tags: { room: 4 } }, 'tags.room'],
    ['a line break in a name', { fields: { 'a\nb': 1 } }, 'field name "a\\nb"'],
    ['a tab in a name', { tags: { 'a\tb': 'x' } }, 'tag name "a\\tb"'],
    ['a measurement that reads as a comment', { measurement: '#hits' }, '"#hits"'],
    ['no measurement', { measurement: undefined }, 'measurement'],
    ['no field left', { fields: { a: null, b: undefined } }, 'at least one field'],
    ['NaN', { fields: { load: NaN } }, 'fields.load'],
    ['Infinity', { fields: { load: Infinity } }, 'fields.load'],
    ['a bigint past 64 bits', { fields: { ticks: 2n ** 63n } }, 'fields.ticks'],
    ['an object as a field', { fields: { at: new Date() } }, 'fields.at'],
    ['a lone surrogate in a string', { fields: { note: 'a\ud800' } }, 'fields.note'],
    ['a lone surrogate in a tag', { tags: { room: '\udc00a' } }, 'tags.room'],
    ['the field time', { fields: { time: 1 } }, 'reserved'],
    ['the tag time', { tags: { time: 'x' } }, 'reserved'],
    ['the tag _field', { tags: { _field: 'x' } }, 'reserved'],
    ['the tag _measurement', { tags: { _measurement: 'x' } }, 'reserved'],
    ['a tag and a field of one name', { tags: { v: 'x' } }, 'fields.v'],
    ['an invalid Date', { time: new Date(NaN) }, 'invalid Date'],
    ['a bare number as the time', { time: 1700000000 }, 'unit is unknown'],
    ['a time without a zone', { time: '2024-03-10T12:00:00' }, 'RFC 3339'],
    ['a time past 2262', { time: new Date('2300-01-01') }, 'outside the times'],
    ['a misspelt property', { timestamp: 1n }, 'Did you mean "time"?'],
  ])('for %s', async (_, change, message) => {
    const server = await serve()
    const error = await failure(server.client().write([base, { ...base, ...change }]))
    expect(error).toBeInstanceOf(ValidationError)
    expect(error.message).toContain(message)
    expect(error.message).toMatch(/^Item 1: .* Nothing was sent\.$/)
    expect(server.requests).toEqual([])
  })

  it.each([-1, 1.7, 2 ** 53, 2n ** 64n])('for unsigned(%s)', (value) => {
    expect(() => unsigned(value)).toThrow(ValidationError)
  })

  it.each([null, 7, new DataView(new ArrayBuffer(8)), new Float64Array(2), Promise.resolve(base)])(
    'for the source %o',
    async (source: any) => {
      expect(await failure((await serve()).client().write(source))).toBeInstanceOf(ValidationError)
    },
  )
})

describe('a point is written', () => {
  it('with sorted tags, escapes, and each type marked', async () => {
    const { body } = await sent({
      measurement: 'k=v, x',
      tags: { z: 'a=b, c', 'a b': 'a\\b' },
      fields: { f: 18, g: 18.5, i: -7n, u: unsigned(2n ** 64n - 1n), s: 'a"\\\nñ', b: false },
      time: '2024-03-10T13:00:00.000000001+01:00',
    })
    expect(body).toBe(
      'k=v\\,\\ x,a\\ b=a\\b,z=a\\=b\\,\\ c f=18,g=18.5,i=-7i,u=18446744073709551615u,s="a\\"\\\\\nñ",b=false 1710072000000000001\n',
    )
  })

  it('without its blank tags and missing fields', async () => {
    const point = { ...base, tags: { a: '', b: null, c: undefined }, fields: { x: null, v: 1, y: undefined } }
    expect((await sent(point)).lines).toEqual(['m v=1 1'])
  })

  it('with default tags, under its own', async () => {
    const server = await serve()
    const client = server.client({ defaultTags: { a: 'client', b: 'client', c: 'client' } })
    await client.write([{ ...base, tags: { a: 'own', c: '' } }, 'm,a=own v=1 2'], {
      defaultTags: { b: 'call' },
    })
    expect(server.lines()).toEqual(['m,a=own,b=call,c=client v=1 1', 'm,a=own,b=call,c=client v=1 2'])
  })

  it.each([
    ['ns', ['-1', '1999999999', '0']],
    ['us', ['-1', '1999999', '0']],
    ['ms', ['-1', '1999', '0']],
    ['s', ['-1', '1', '0']],
  ])('floored to %s, also before 1970', async (precision, expected) => {
    const request = await sent(
      [-1n, 1_999_999_999n, 0n].map((time) => ({ ...base, time })),
      { precision },
    )
    expect(request.query.precision).toBe(precision)
    expect(request.lines).toEqual(expected.map((time) => `m v=1 ${time}`))
  })

  it.each(['ns', 's'] as const)(
    'with rising stamps that a retry keeps, at precision %s',
    async (precision) => {
      const server = await serve((_, response, index) => reply(response, index === 0 ? 503 : 204))
      const before = BigInt(Date.now()) * 1_000_000n
      await server.client().write(
        times(3000, (v) => ({ measurement: 'm', fields: { v } })),
        { precision },
      )
      const [first, second] = server.requests
      expect(second!.body).toBe(first!.body)
      expect(second!.query.precision).toBe('ns')
      const stamps = second!.lines.map((line) => BigInt(line.split(' ')[2]!))
      expect(stamps.every((stamp, index) => stamp > (stamps[index - 1] ?? before - 1n))).toBe(true)
    },
  )

  it.each([
    ['2.9.1', 'm,p=\\\\host\\share s="\\\\" 1'],
    ['3.10.1', 'm,p=\\\\\\\\host\\\\share s="\\\\" 1'],
  ])('with the backslashes that InfluxDB %s needs, asking once', async (version, expected) => {
    const server = await serve((_, response) => reply(response, 204, '', { 'x-influxdb-version': version }))
    const client = server.client()
    await client.write(base)
    const point = { ...base, tags: { p: '\\\\host\\share' }, fields: { s: '\\' } }
    await client.write(point)
    await client.write(point)
    expect(server.requests.map(({ method, body }) => body.trim() || method)).toEqual([
      'm v=1 1',
      'GET',
      expected,
      expected,
    ])
  })
})

describe('raw line protocol', () => {
  it('gives the points of a clean file despite CRLF, a byte-order mark, comments and blank lines', async () => {
    const text = '\ufeff# it\'s "odd\r\nm v=1 1\r\n\r\n  m s="a\nb" 2  \r\nm v=3 3'
    const clean = 'm v=1 1\nm s="a\nb" 2\nm v=3 3\n'
    expect((await sent(text)).body).toBe(clean)
    expect((await sent(Buffer.from(text))).body).toBe(clean)
  })

  it('has its times read in the precision', async () => {
    expect((await sent('m v=1 1710028800', { precision: 's' })).lines).toEqual(['m v=1 1710028800'])
    const error = await failure(sent('m v=1 1710028800000000000', { precision: 's' }))
    expect(error.message).toContain('read as s')
  })

  it.each(['m time=1,v=2 1', 'k\\=v f=1 1', 'm,a=1,a=2 v=1 1'])(
    'drops and reports %s, which a server would lose',
    async (line) => {
      expect((await failure(sent(line))).lines).toEqual([line])
    },
  )

  it('is rejected where it is not UTF-8', async () => {
    expect((await failure(sent(Buffer.from('m,a=é v=1 1', 'latin1')))).message).toContain('not UTF-8')
  })
})
