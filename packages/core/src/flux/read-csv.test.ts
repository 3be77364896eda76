import { createReadStream } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { readAnnotatedCsv, ResponseError, ValidationError } from '../index.js'
import { failure, times } from '../test-support/values.js'

const lines = (...all: string[]) => all.map((line) => `${line}\r\n`).join('')

const TABLES = lines(
  '#datatype,string,long,string,double',
  '#group,false,false,true,false',
  '#default,mean,,,',
  ',result,table,site,v',
  ',,0,a,1',
  ',,0,a,2',
  ',,1,b,3',
  '',
  '#datatype,string,long,string,boolean',
  '#group,false,false,true,false',
  '#default,empty,0,c,',
  ',result,table,site,ok',
  '',
)

describe('readAnnotatedCsv', () => {
  it('reads every type, defaults and nulls', async () => {
    const text = lines(
      '#datatype,string,long,boolean,long,unsignedLong,double,dateTime:RFC3339Nano,duration,base64Binary,string',
      '#default,_result,,,7,,,,,,',
      ',result,table,b,i,u,f,t,d,x,s',
      ',,0,true,-9223372036854775808,18446744073709551615,-1.5e-7,1969-12-31T23:59:59.999999999Z,1h30m,AP8=,a',
      ',,0,,,,,,,,',
    )
    const own = { result: '_result', table: 0 }
    expect(await readAnnotatedCsv(text).toArray()).toEqual([
      {
        ...own,
        b: true,
        i: -(2n ** 63n),
        u: 2n ** 64n - 1n,
        f: -1.5e-7,
        t: new Date(-1),
        d: 5400e9,
        x: Buffer.of(0, 255),
        s: 'a',
      },
      { ...own, b: null, i: 7, u: null, f: null, t: null, d: null, x: null, s: null },
    ])
    expect(await readAnnotatedCsv(text, { times: 'bigint', integers: ['d'] }).first()).toMatchObject({
      table: 0,
      t: -1n,
      d: 5_400_000_000_000n,
    })
  })

  it('keeps as data what looks like syntax, at any chunk boundary', async () => {
    const bytes = Buffer.from(
      lines(
        '#datatype,string,long,string,double,string,string,string,string',
        ',result,table,s,f,result,error,reference,__proto__',
        ',r,0,"ñ, ""q""\r\n\r\n#datatype,x",+Inf,mine,e,r,p',
        ',r,0,#datatype,NaN,mine,e,r,p',
      ),
    )
    const expected = [
      ['ñ, "q"\n\n#datatype,x', Infinity],
      ['#datatype', NaN],
    ].map(([s, f]) => [
      ['result', 'mine'],
      ['table', 0],
      ['s', s],
      ['f', f],
      ['error', 'e'],
      ['reference', 'r'],
      ['__proto__', 'p'],
    ])
    for (let at = 0; at <= bytes.length; at++) {
      const rows = await readAnnotatedCsv([bytes.subarray(0, at), bytes.subarray(at)]).toArray()
      expect(rows.map((row) => Object.entries(row))).toEqual(expected)
    }
  })

  it('streams tables with their result, group key and types, empty ones too', async () => {
    const seen = []
    for await (const table of readAnnotatedCsv(TABLES).tables()) {
      const rows = await table.toArray()
      seen.push([table.result, table.index, table.groupKey, table.columns.at(-1), rows.map((row) => row.v)])
    }
    const v = { name: 'v', type: 'double', isGroupKey: false }
    expect(seen).toEqual([
      ['mean', 0, { site: 'a' }, v, [1, 2]],
      ['mean', 1, { site: 'b' }, v, [3]],
      ['empty', 0, { site: 'c' }, { name: 'ok', type: 'boolean', isGroupKey: false }, []],
    ])
  })

  it('skips the rows of a table that is not read, and throws if they are asked for later', async () => {
    const tables = []
    for await (const table of readAnnotatedCsv(TABLES).tables()) tables.push(table)
    expect(tables).toHaveLength(3)
    expect((await failure(tables[0]!.toArray())).message).toContain('has been skipped')
  })

  it('reads a file as editors and spreadsheets save it', async () => {
    const expected = await readAnnotatedCsv(TABLES).toArray()
    for (const text of [
      `\ufeff${TABLES}`,
      TABLES.replaceAll('\r', '').trimEnd(),
      TABLES.replaceAll('\r\n\r\n', '\r\n,,,,\r\n'),
    ]) {
      expect(await readAnnotatedCsv(text).toArray()).toEqual(expected)
    }
  })

  it('reads a long cell from a buffer that its source reuses', async () => {
    const cell = times(40_000, (n) => `${n}😀`).join('')
    const bytes = Buffer.from(`,s\n,${cell}\n`)
    function* reusing() {
      const buffer = Buffer.alloc(4096)
      for (let at = 0; at < bytes.length; at += 4096)
        yield buffer.subarray(0, bytes.copy(buffer, 0, at, at + 4096))
    }
    expect((await readAnnotatedCsv(reusing()).first())!.s === cell).toBe(true)
  })

  it('rejects an endless cell at the limit', async () => {
    function* endless() {
      for (yield ',s\n,"'; ;) yield 'x\n'.repeat(32_768)
    }
    expect((await failure(readAnnotatedCsv(endless()).toArray())).message).toContain('16 MiB')
  })

  it.each([
    ['time,v\n1,2\n', "not Flux's CSV"],
    ['#datatype,long\n,n\n,1.5\n', 'The long column "n" holds "1.5"'],
    ['#datatype,money\n,n\n', 'unknown type "money"'],
    [',a,b\n,1\n', 'does not have the 2 cells'],
    [',a\n,"open', 'cut short'],
  ])('rejects %j', async (text, message) => {
    const error = await failure(readAnnotatedCsv(text).toArray())
    expect(error).toBeInstanceOf(ResponseError)
    expect(error.message).toContain(message)
  })

  it('reports a file that cannot be read', async () => {
    const rows = readAnnotatedCsv(createReadStream(new URL('absent.csv', import.meta.url)))
    expect(await failure(rows.toArray())).toMatchObject({ code: 'invalid_input', cause: { code: 'ENOENT' } })
  })

  it.each([undefined, 7, {}])('rejects the source %o', (source: any) => {
    expect(() => readAnnotatedCsv(source)).toThrow(ValidationError)
  })
})

it('reads group-key cells that change within a table, however alike their bytes', async () => {
  const head =
    '#datatype,string,long,string,string,dateTime:RFC3339\n#group,false,false,true,true,true\n,result,table,a,b,at\n'
  const cell = fc.stringMatching(/^[xy,"]{0,3}$/)
  const written = (text: string) => (/[,"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(cell, cell), { minLength: 2 }), fc.nat(300), async (pairs, cut) => {
      const csv =
        head + pairs.map((pair) => `,_result,0,${pair.map(written).join()},1970-01-01T00:00:00Z\n`).join('')
      const rows = await readAnnotatedCsv([csv.slice(0, cut), csv.slice(cut)]).toArray()
      expect(rows.map(({ a, b }) => [a ?? '', b ?? ''])).toEqual(pairs)
      expect(rows[0]!.at).not.toBe(rows[1]!.at)
    }),
    { seed: 3, numRuns: 1000 },
  )
})
