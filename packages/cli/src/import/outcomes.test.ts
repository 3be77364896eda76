import fc from 'fast-check'
import { expect, test } from 'vitest'
import { preview } from '../test-support/preview.js'

const RUNS = { seed: 21, numRuns: 150 }
const KINDS = ['good', 'good', 'good', 'gaps', 'bad time', 'bad value', 'too wide'] as const

/** A header, and the kinds of the rows below it. */
const section = fc.record({
  fields: fc.shuffledSubarray(['a', 'b', 'c', 'd'], { minLength: 1 }),
  timeAt: fc.nat(4),
  hasUnits: fc.boolean(),
  rows: fc.array(fc.constantFrom(...KINDS), { minLength: 1, maxLength: 6 }),
})

test.each(['plain', 'typed'])(
  'each row of %s CSV is stored under its own header, skipped or rejected',
  async (format) => {
    const isPlain = format === 'plain'
    await fc.assert(
      fc.asyncProperty(
        fc.array(section, { minLength: 1, maxLength: 4 }),
        fc.constantFrom(',', ';', '\t'),
        fc.constantFrom('\n', '\r\n', '\n\n'),
        fc.constantFrom(7, 1 << 16),
        async (sections, delimiter, lineEnd, pieceSize) => {
          const file: string[] = []
          const expected = { lines: [] as string[], skipped: 0, rejected: 0 }
          for (const { fields, timeAt, hasUnits, rows } of sections) {
            const add = (time: string, cells: string[]) =>
              file.push(cells.toSpliced(timeAt, 0, time).join(delimiter))
            if (isPlain) add('time', fields)
            else
              add(
                'time|dateTime',
                fields.map((name) => `${name}|double`),
              )
            if (isPlain && hasUnits) {
              add(
                'UTC',
                fields.map(() => 'kW'),
              )
              expected.skipped++
            }
            for (const kind of ['good', ...rows]) {
              const time = new Date(Date.UTC(2024, 0, 1, file.length))
              const values = fields.map((_, index) => `${file.length}.${index + 1}`)
              const cells = {
                gaps: values.map(() => (isPlain ? 'unknown' : '')),
                'bad value': values.with(0, '#REF!'),
                'too wide': [...values, '1'],
              }[kind]
              add(kind === 'bad time' ? '2024-02-30' : time.toISOString(), cells ?? values)
              const point = fields.map((name, index) => `${name}=${values[index]!}`).join()
              if (kind === 'good') expected.lines.push(`m ${point} ${time.getTime()}000000`)
              else expected[kind === 'gaps' ? 'skipped' : 'rejected']++
            }
          }
          expect(await preview(file.join(lineEnd), { measurement: 'm' }, pieceSize)).toMatchObject(expected)
        },
      ),
      RUNS,
    )
  },
)

const junk = fc.array(
  fc.constantFrom('', '1', '-2.5', 'x', 'n/a', '5 V', 'true', '2024-03-15', '1710000000', '="7"', 'a=1', '€'),
  {
    minLength: 1,
    maxLength: 4,
  },
)

test.each([
  ['plain CSV', 'time,a,b\n2024-03-14,1,2', ','],
  ['annotated CSV', '#datatype dateTime,double,string\ntime,a,b\n2024-03-14,1,2', ','],
  ['line protocol', 'm a=1 1', ' '],
])('whatever the rows of %s hold, the counts add up to them', async (_, start, delimiter) => {
  let finished = 0
  await fc.assert(
    fc.asyncProperty(fc.array(junk, { maxLength: 12 }), async (table) => {
      const rows = table.filter((cells) => cells.join('') !== '').map((cells) => cells.join(delimiter))
      const format = delimiter === ' ' ? 'line-protocol' : undefined
      const result = await preview([start, ...rows].join('\n'), { measurement: 'm', format }).catch(
        (error: unknown) => {
          expect(error).toMatchObject({ code: 'invalid_input' })
        },
      )
      if (!result) return
      finished++
      expect(result.stored + result.skipped + result.rejected).toBe(1 + rows.length)
      expect([result.lines.length, result.bad.length]).toEqual([result.stored, result.rejected])
    }),
    RUNS,
  )
  expect(finished).toBeGreaterThan(RUNS.numRuns / 2)
})
