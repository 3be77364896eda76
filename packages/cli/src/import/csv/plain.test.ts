import iconv from 'iconv-lite'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { previewCsv } from '../../test-support/preview.js'
import { previewFile } from '../import-file.js'
import type { ImportPlan } from '../reader.js'

const CLEAN = 'site,t,temp,note\nZürich,2024-03-15,1234.5,"a, b"\nOslo,2024-03-04,-0.25,café\n'
const POINTS = [
  'm,site=Zürich temp=1234.5,note="a, b" 1710460800000000000',
  'm,site=Oslo temp=-0.25,note="café" 1709510400000000000',
]
const tags = ['site']
const separated = (by: string) => CLEAN.replace(/,(?! )/g, by)

describe('a file as people save it', () => {
  test.each<[string, string | Buffer]>([
    ['clean', CLEAN],
    ['gzipped', gzipSync(CLEAN)],
    ['with a byte-order mark', `\ufeff${CLEAN}`],
    ['in UTF-16 with tabs', iconv.encode(separated('\t'), 'utf-16le', { addBOM: true })],
    ['in UTF-16 without a mark', iconv.encode(CLEAN, 'utf-16be')],
    ['in Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
    ['with Windows line ends', CLEAN.replaceAll('\n', '\r\n')],
    ['with old Mac line ends', CLEAN.replaceAll('\n', '\r')],
    ['without a last line end', CLEAN.trim()],
    ['with a sep= line', `sep=~\n${separated('~')}`],
    ['with decimal commas', separated(';').replace('1234.5', '1.234,5').replace('0.25', '0,25')],
    ["with an accountant's numbers", CLEAN.replace('1234.5', '"1,234.50"').replace('-0.25', '(0.25)')],
    ['with a title that names the time too', `Report\nt,2024-01-01\n\n${CLEAN}`],
    ['with empty rows', `${CLEAN.replace('\nOslo', '\n\n  \n,,,\nOslo')},,,\n\n`],
    ['with an empty last column', CLEAN.replaceAll('\n', ',\n')],
    ['with blanks around cells', separated(' , ')],
    ['with another header', CLEAN.replace('site,t,temp', 'SITE , T," temp "')],
    ['with its header again', CLEAN.replace('\nOslo', '\nsite,t,temp,note\nOslo')],
    ['with an accent of its own', CLEAN.replace('ü', 'u\u0308')],
    ['with dates day first', CLEAN.replace('2024-03-15', '15/03/2024').replace('2024-03-04', '04/03/2024')],
    ['in a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ])('gives the same points %s', async (_, content) => {
    for (const pieceSize of [1, 1 << 16]) {
      expect(await previewCsv(content, { tags }, pieceSize)).toMatchObject({ lines: POINTS, bad: [] })
    }
  })

  test('warns when it assumes a code page, however late the first accent comes', async () => {
    const rows = Array.from({ length: 20_000 }, (_, row) => `${1_700_000_000 + row},plain text\n`).join('')
    const { lines, warnings } = await previewCsv(Buffer.from(`t,s\n${rows}1710000000,café`, 'latin1'))
    expect(lines.at(-1)).toBe('m s="café" 1710000000000000000')
    expect(warnings).toEqual([expect.stringContaining('read as windows-1252')])
  })

  test('asks for any other code page', async () => {
    const content = iconv.encode('t,s\n2024-03-15,x\n2024-03-16,Москва\n', 'windows-1251')
    await expect(previewCsv(content)).rejects.toThrow(/^Line 3 is not UTF-8.*--encoding/)
    expect((await previewCsv(content, { encoding: 'cp1251' })).lines[1]).toContain('s="Москва"')
  })
})

describe('types', () => {
  const fieldsOf = async (cells: string[], options = {}, delimiter = ';') => {
    const rows = cells.map((cell, row) => `${1_700_000_000 + row}${delimiter}${cell}\n`)
    const { lines } = await previewCsv(`t${delimiter}v\n${rows.join('')}`, options)
    return lines.map((line) => line.slice('m v='.length, line.lastIndexOf(' ')))
  }

  test.each([
    [
      ['18', '18.5', '1e3', '−2', '3-'],
      ['18', '18.5', '1000', '-2', '-3'],
    ],
    [
      ['1,234', '0,5', '1 234,5'],
      ['1.234', '0.5', '1234.5'],
    ],
    [
      ['1,234', '0.5', '12,34,567'],
      ['1234', '0.5', '1234567'],
    ],
    [
      ['TRUE', 'false'],
      ['true', 'false'],
    ],
    [
      ['01234', '99999'],
      ['"01234"', '"99999"'],
    ],
    [['192.168.100.200'], ['"192.168.100.200"']],
    [
      ['NA', 'DE', '5²'],
      ['"NA"', '"DE"', '"5²"'],
    ],
  ])('%j is read as %j', async (cells, expected) => {
    expect(await fieldsOf(cells)).toEqual(expected)
  })

  test('a flag gives exact integers', async () => {
    expect(
      await fieldsOf(['9223372036854775807', '12.0', '1.5e3', '1.5'], { types: { v: 'integer' } }),
    ).toEqual(['9223372036854775807i', '12i', '1500i'])
    expect(await fieldsOf(['18446744073709551615', '-1'], { types: { v: 'unsigned' } })).toEqual([
      '18446744073709551615u',
    ])
  })

  test('stops at an ambiguous number', async () => {
    await expect(fieldsOf(['1,234'])).rejects.toThrow(/"1,234" on line 2.*--decimal/)
    await expect(fieldsOf(['1.234'])).rejects.toThrow('--decimal')
    await expect(fieldsOf(['9007199254740993'])).rejects.toThrow('--types v=integer')
    await expect(previewCsv('t,ids,v\n2024-03-15,"1,2",1.234')).rejects.toThrow('--decimal')
    expect(await fieldsOf(['1.234'], { decimal: ',' })).toEqual(['1234'])
    expect(await fieldsOf(['1.234'], {}, ',')).toEqual(['1.234'])
  })

  test('a column that starts empty takes the type and mark of its first value', async () => {
    const rows = Array.from({ length: 20_000 }, (_, row) => `${1_700_000_000 + row};1;\n`).join('')
    const plans: ImportPlan[] = []
    const { lines } = await previewCsv(`t;a;b\n${rows}1710000000;2,5;true\n`, {
      onPlan: (plan) => plans.push(plan),
    })
    expect(plans[0]!.columns.map(({ role }) => role)).toEqual(['time', 'float', 'empty'])
    expect(lines.at(-1)).toBe('m a=2.5,b=true 1710000000000000000')
  })
})

describe('bad rows', () => {
  test('are reported by line, and cost no other row', async () => {
    const content = [
      'Title',
      't,site,v,note',
      'day,,°C,',
      '2024-03-01,a,1,"two\r\nlines"',
      '',
      '2024-03-02,a,about 5,x',
      '2024-02-30,a,1,x',
      '2024-03-03,a,1',
      '2024-03-04,E:\\,1,x',
      '2024-03-05,a,,',
      '2024-03-06,a,n/a,5" pipe',
      '2024-03-07,a,1,"open',
      '2024-03-08,a,1,"shut"',
      '2024-03-09,a,2,x',
    ].join('\r\n')
    const { bad, stored, skipped, rejected, lines, warnings } = await previewCsv(content, { tags })
    expect(bad.map(({ line, reason }) => `${line}: ${reason}`)).toEqual([
      '7: "v" holds "about 5", which is not a finite number.',
      '8: Cannot read the time "2024-02-30".',
      '9: The row has 3 cells, and the header 4.',
      expect.stringMatching(/^10: The tag site ends in a backslash/),
      '13: A quote is not closed, so the row runs on to line 14.',
    ])
    expect([stored, skipped, rejected]).toEqual([3, 2, 5])
    expect(lines.slice(0, 2).join()).toMatch(/note="two\nlines".*m,site=a note="5\\" pipe"/)
    expect(warnings).toEqual([
      '"v" has 1 cell such as "n/a", read as empty.',
      'Skipped 1 row of units or notes at a header, on line 3.',
      'Skipped 1 row without a value, on line 11.',
    ])
  })

  test('rows that overwrite each other get a warning', async () => {
    const content = 't,site,a,b\n2024-03-01,x,1,\n2024-03-02,x,1,\n2024-03-01,y,1,\n2024-03-02,y,,1\n'
    const { overwritten, warnings } = await previewCsv(content, { skip: ['site'] })
    expect(overwritten).toBe(1)
    expect(warnings).toEqual([expect.stringMatching(/line 4 overwrote line 2.*--tags/)])
    expect((await previewCsv(content, { tags })).overwritten).toBe(0)
  })
})

test.each<[string | Buffer, object, RegExp]>([
  ['', {}, /is empty/],
  ['[{"t":1}]', {}, /is JSON/],
  ['PK\x03\x04rest', {}, /zip archive or an Excel workbook/],
  [gzipSync(CLEAN).subarray(0, -9), {}, /gzip data is truncated/],
  [CLEAN, { measurement: undefined }, /--measurement/],
  [CLEAN, { tags: ['sitte'] }, /no column "sitte" for --tags. Did you mean "site"/],
  [CLEAN, { time: 'when' }, /no column "when" for --time/],
  [CLEAN, { tags: ['t'] }, /both --time and --tags/],
  [CLEAN, { tags: ['site'], skip: ['temp', 'note'] }, /No column is left/],
  [CLEAN, { types: { temp: 'int' } }, /type of temp must be one of/],
  [CLEAN, { encoding: 'klingon' }, /--encoding "klingon" is unknown/],
  [CLEAN, { timezone: 'Mars' }, /--timezone/],
  [CLEAN, { timezone: 'BST' }, /--timezone must be a name such as Europe/],
  [CLEAN, { tag: [] }, /Did you mean "tags"/],
  ['t,a,t,b\n2024-03-15,1,2024-03-16,2', {}, /Two columns of times.*--skip t_2/],
  ['2024-03-15,1\n', {}, /No header was found.*--columns/],
  [CLEAN, { header: ['a'], format: 'csv' }, /--header does not apply to CSV/],
  ['t,time,v\n2024-03-15,10:00,2', {}, /--time t,time/],
  ['t,v\n2024-03-15,1\n2024-03-16,"2\n', {}, /Line 3 opens a quote/],
])('rejects %j with %j', async (content, options, message) => {
  await expect(previewCsv(content, options)).rejects.toMatchObject({
    code: 'invalid_input',
    message: expect.stringMatching(message) as string,
  })
})

test('names a file that does not exist', async () => {
  await expect(previewFile('no-such.csv')).rejects.toThrow('Cannot read no-such.csv: there is no such file.')
})

test('keeps any name as a name', async () => {
  const { lines } = await previewCsv(',T,__proto__,A b\n0,2024-03-15,1,2\n', { lowercase: true })
  expect(lines).toEqual(['m __proto__=1,a\\ b=2 1710460800000000000'])
})
