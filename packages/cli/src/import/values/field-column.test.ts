import { expect, test } from 'vitest'
import { previewCsv } from '../../test-support/preview.js'
import type { ImportSourceOptions } from '../options.js'

async function read(cells: string[], options: ImportSourceOptions = {}) {
  const rows = cells.map((cell, row) => `${1_700_000_000 + row}\t${cell}\n`)
  const result = await previewCsv(`t\tv\n${rows.join('')}`, options)
  return { ...result, values: result.lines.map((line) => line.slice('m v='.length, line.lastIndexOf(' '))) }
}

test.each([
  [['21.5 °C', '-3°C', '4 ℃', '5\u00a0º C', '0'], ['21.5', '-3', '4', '5', '0'], '°C'],
  [['45%', '45,5 %'], ['45', '45.5'], '%'],
  [['$1,234.50', '-$5', '($6)'], ['1234.5', '-5', '-6'], '$'],
  [['1.234,5 €', '€ 2'], ['1234.5', '2'], '€'],
  [['1.5e3 kWh'], ['1500'], 'kWh'],
  [['12 µg/m³'], ['12'], 'μg/m3'],
  [['3 km/h'], ['3'], 'km/h'],
  [['230V'], ['230'], 'V'],
])('%j are the numbers %j in %s', async (cells, values, unit) => {
  expect(await read(cells)).toMatchObject({
    values,
    warnings: [`"v" has the unit "${unit}", which was left out.`],
  })
})

test.each([
  [['950 W', '1.2 kW']],
  [['5 mW', '5 MW']],
  [['950', '1.2 K']],
  [[...Array<string>(20_000).fill('950 W'), '1.2 kW']],
])('mixed units stop the import: case %#', async (cells) => {
  await expect(read(cells)).rejects.toThrow(
    `mixes units: it holds "${cells[0]!}" on line 2 and "${cells.at(-1)!}"`,
  )
  expect((await read(cells.slice(-2), { types: { v: 'string' } })).warnings).toEqual([])
})

test('one unit among plain numbers is a bad row', async () => {
  expect(await read(['1', '2', '3 kg'])).toMatchObject({ values: ['1', '2'], bad: [{ line: 4 }] })
})

test('an unknown unit is taken once the type is given', async () => {
  expect((await read(['5 NTU'], { types: { v: 'integer' } })).values).toEqual(['5i'])
})

test.each([
  'undefined',
  'Unavailable',
  'UNKNOWN',
  '---',
  '--.-',
  '***',
  'No data',
  '<NA>',
  '(null)',
  '#N/A',
  'n.v.',
  'NAN',
])('%s is a gap, even in most rows', async (gap) => {
  expect(await read([gap, gap, '1.5'])).toMatchObject({ values: ['1.5'], skipped: 2, bad: [] })
})

test('a flag names other gaps', async () => {
  expect(await read(['offline', 'offline', '-9999', '1'], { missing: ['offline', '-9999'] })).toMatchObject({
    values: ['1'],
    skipped: 3,
  })
})

test.each([
  [['offline', 'offline', '1.5']],
  [['5 NTU', '6 NTU']],
  [['<0.5', '<0.5']],
  [['01234']],
  [['="12"']],
  [[...Array<string>(20_000).fill('idle'), '1.5']],
])('numbers become strings only with a warning: case %#', async (cells) => {
  const { values, warnings } = await read(cells)
  expect(values.at(-1)).toMatch(/^"/)
  expect(warnings).toEqual([
    expect.stringMatching(/holds numbers such as .* stored as strings.*--types v=float/),
  ])
})

test('text keeps its words for gaps, and needs no warning', async () => {
  const cells = ['on', 'unknown', '10.0.0.1', '2024-03-15', '10:30']
  expect(await read(cells)).toMatchObject({ values: cells.map((cell) => `"${cell}"`), warnings: [] })
})
