import { describe, expect, test } from 'vitest'
import { preview } from '../test-support/preview.js'

describe('line protocol', () => {
  test('numbers lines correctly after comments, multiline strings and a string that is never closed', async () => {
    const content =
      '\ufeff# DML\r\nm s="a\n\n# b" 1\r\n\r\nm v= 2\nm s="open 3\n\n# c\nm v=x 4\nm s="cr\r" 5\nm v=1u 6'
    for (const pieceSize of [1, 1000]) {
      const { lines, bad } = await preview(content, {}, pieceSize)
      expect(lines).toEqual(['m s="a\n\n# b" 1', 'm s="cr\r" 5', 'm v=1u 6'])
      expect(bad.map(({ line }) => line)).toEqual([6, 7, 10])
    }
  })

  test('a title that parses as line protocol does not change the detected format of a CSV', async () => {
    const { lines } = await preview('Station id=5\ntime,temp\n2024-03-10T00:00:00Z,1.5\n', {
      measurement: 'm',
    })
    expect(lines).toEqual(['m temp=1.5 1710028800000000000'])
  })

  test('does not mistake seconds for nanoseconds', async () => {
    await expect(preview('m v=1 1710534600\n')).rejects.toThrow('look like seconds')
    const { lines } = await preview('m v=1 1710534600\r', { precision: 's', measurement: 'n' })
    expect(lines).toEqual(['n v=1 1710534600000000000'])
  })

  test('a line in a coarser unit is a bad row, unless the data starts before 1970', async () => {
    const content = 'm v=1 1710534600000000000\nm v=2 1710534600000\nm v=3 1710534601000000000\n'
    expect((await preview(content)).bad).toEqual([
      { line: 2, reason: expect.stringContaining('like milliseconds') },
    ])
    expect(await preview(`m v=0 -1\n${content}`)).toMatchObject({ stored: 4, warnings: [] })
    await expect(preview('m v=1 1710534600000000000\nm v=1 1710534600\nm v=1 1710534601')).rejects.toThrow(
      'look like seconds',
    )
  })

  test('warns of a truncated timestamp', async () => {
    expect((await preview('m v=1 1710534600000000000\nm v=2 1710534')).warnings).toEqual([
      expect.stringContaining('1710534 falls in 1970'),
    ])
  })

  test('a given precision is obeyed, with a warning where the unit changes', async () => {
    const { lines, warnings } = await preview('m v=1 1710534600000\nm v=2 1710534600\n', { precision: 'ms' })
    expect(lines[1]).toBe('m v=2 1710534600000000')
    expect(warnings).toEqual([expect.stringContaining('1710534600 looks like seconds')])
  })

  test('keeps the databases of an export apart, however late the second comes', async () => {
    const part = (db: string, policy: string, lines: string) =>
      `# CONTEXT-DATABASE:${db}\n# CONTEXT-RETENTION-POLICY:${policy}\n${lines}`
    const farm =
      part('empty', 'autogen', '') + part('farm', 'raw', 'm v=1 1\n') + part('farm', 'year', 'm v=2 2\n')
    const both = farm + 'm v=2 2\n'.repeat(40_000) + part('shop', 'raw', 'm v=3 3')
    const onPlan = () => expect.unreachable()
    await expect(preview(both, { onPlan })).rejects.toThrow(/"farm" and "shop".*--source-database/)
    expect((await preview(farm)).warnings).toEqual([
      expect.stringContaining('"farm/raw, farm/year" were merged'),
    ])
    expect(await preview(farm, { sourceDatabase: 'farm/year' })).toMatchObject({
      lines: ['m v=2 2'],
      skipped: 1,
    })
    await expect(preview(farm, { sourceDatabase: 'farm/rav' })).rejects.toThrow('Did you mean "farm/raw"')
  })

  test('rejects flags that it would ignore', async () => {
    await expect(preview('m v=1 1\n', { tags: ['v'] })).rejects.toThrow(
      '--tags does not apply to line protocol',
    )
  })

  test('one field on each line overwrites nothing', async () => {
    const lines = Array.from({ length: 100 }, (_, field) => `m,a=1,b=2 f${field}=1 1\n`).join('')
    expect((await preview(`${lines}m,b=2,a=1 f70=2 1`)).warnings).toEqual([
      '1 row overwrote an earlier one with the same time and tags: line 101 overwrote line 71.',
    ])
  })
})

describe('annotated CSV', () => {
  const table = (type: string, ...values: string[]) =>
    [
      `#datatype,string,long,dateTime:RFC3339,${type},string,string,string`,
      '#group,false,false,false,false,true,true,true',
      '#default,_result,,,,,,',
      ',result,table,_time,_value,_field,_measurement,site',
      ...values.map((value, row) => `,,0,1970-01-01T00:00:00.00000000${row}Z,${value},${type},m,a`),
      '\r\n',
    ].join('\r\n')

  test('keeps types, and continues after a bad row', async () => {
    const content =
      table('long', '9007199254740993', 'x', '3') +
      table('string', '', '" a\r\nb"') +
      table('double', '3', '+Inf')
    const { lines, bad } = await preview(content)
    expect(lines).toEqual([
      'm,site=a long=9007199254740993i 0',
      'm,site=a long=3i 2',
      'm,site=a string="" 0',
      'm,site=a string=" a\nb" 1',
      'm,site=a double=3 0',
    ])
    expect(bad.map(({ line }) => line)).toEqual([6, 22])
  })

  test('reads pivoted tables, whose fields may be named result and table', async () => {
    const { lines } = await preview(`#group,false,false,false,true,true,false,false
#datatype,string,long,dateTime:RFC3339,string,string,string,unsignedLong
,result,table,_time,_measurement,site,result,table
,_result,0,1970-01-01T00:00:01Z,m,a,fine,7`)
    expect(lines).toEqual(['m,site=a result="fine",table=7u 1000000000'])
  })

  test("reads the influx CLI's short annotations", async () => {
    const { lines } = await preview(
      '#datatype measurement,tag,double,ignored,dateTime:number\nm,host,v,x,time\ncpu,a,1.5,2,5\n',
    )
    expect(lines).toEqual(['cpu,host=a v=1.5 5'])
  })

  test('does not mistake seconds for nanoseconds', async () => {
    const content = '#datatype measurement,double,dateTime:number\nm,v,time\ncpu,1,1710534600\n'
    expect(await preview(content)).toMatchObject({
      lines: [],
      bad: [{ line: 3, reason: expect.stringContaining('Give --precision s') }],
    })
    expect((await preview(content, { precision: 's' })).lines).toEqual(['cpu v=1 1710534600000000000'])
  })

  test('says when a flag names no column', async () => {
    const content = table('long', '1') + table('long', '2').replace('site', 'room')
    expect((await preview(content, { tags: ['room'], skip: ['sit'] })).warnings).toEqual([
      'No table has a column "sit" for --skip.',
    ])
    await expect(preview(content, { time: 'when' })).rejects.toThrow('no column "when" for --time')
    await expect(preview(content, { time: ['_time', 'site'] })).rejects.toThrow('--time takes one column')
  })

  test('is read as a spreadsheet saves it again', async () => {
    const { lines } = await preview(
      `Title\n${table('double', '1234,5')}`.replace(/,(?!5)/g, ';').replaceAll('true', 'TRUE'),
      { decimal: ',' },
    )
    expect(lines).toEqual(['m,site=a double=1234.5 0'])
  })

  test.each([
    [
      `${table('long', '1')}#datatype,string,string\n,error,reference\n,out of memory,`,
      'in the error "out of memory"',
    ],
    [',result,table,_time,_value\n,_result,0,1970-01-01T00:00:01Z,1', 'has no #datatype row'],
    [table('long', '1').replace('_measurement', 'other'), 'Give --measurement'],
    [table('long', '1').replace('long,string', 'lung,string'), 'unknown type "lung"'],
  ])('stops at %j', async (content, message) => {
    await expect(preview(content)).rejects.toThrow(message)
  })
})

test('in annotated CSV, the repeated hour at the end of DST is resolved for each field separately', async () => {
  const rows = ['a', 'a', 'b', 'b'].map((field) => `,m,${field},1,2024-10-27 02:30:00\n`).join('')
  const content = `#datatype,string,string,double,dateTime\n,_measurement,_field,_value,_time\n${rows}`
  const { lines, warnings } = await preview(content, { timezone: 'Europe/Berlin' })
  const [summer, winter] = ['00:30', '01:30'].map((time) => `${Date.parse(`2024-10-27T${time}Z`)}000000`)
  expect(lines).toEqual([`m a=1 ${summer}`, `m a=1 ${winter}`, `m b=1 ${summer}`, `m b=1 ${winter}`])
  expect(warnings).toEqual([expect.stringContaining('4 rows fell in an hour')])
})
