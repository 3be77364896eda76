import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { targets } from '../support/targets.js'
import { dump } from './test-support/dataset.js'
import { envOf, run } from './test-support/run.js'

const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url))

interface Case {
  /** The file and its flags. */
  args: string[]
  /** Each with its time in UTC after an @. */
  points: string[]
  says?: RegExp
  code?: number
}

const DAY_15 = '@2024-03-15T00:00'
const TEN = '@2024-03-15T10:00'

const CASES: Case[] = [
  {
    args: ['wider-second-header.csv'],
    points: [`m t=1 ${DAY_15}`, 'm t=3,rh=40 @2024-03-17T00:00'],
    says: /2 rows .*stored, 0 skipped, 0 rejected/,
  },
  {
    args: ['changed-second-header.csv'],
    points: [`m t=21,rh=40 ${DAY_15}`, 'm rh=45,t=22 @2024-03-16T00:00'],
  },
  {
    args: ['repeated-hour-interleaved.csv', '--timezone', 'Europe/Brussels'],
    points: [
      'm v=1 @2023-10-29T00:00',
      'm v=5 @2023-10-29T01:00',
      'm v=2 @2023-10-29T00:30',
      'm v=6 @2023-10-29T01:30',
    ],
  },
  {
    args: ['units-in-cells.csv'],
    points: [`m hall=21.5,rh=45 ${TEN}`],
    says: /warning: .*"°C".*\nwarning: .*"%"/,
  },
  {
    args: ['undefined-gaps.csv'],
    points: [`m hall=21.5 ${TEN}`, 'm hall=21.6,yard=4.5 @2024-03-15T10:01', 'm hall=21.7 @2024-03-15T10:02'],
    says: /warning: "yard" has 2 cells such as "undefined"/,
  },
  {
    args: ['dashes.csv'],
    points: [`m t=21 ${DAY_15}`, 'm t=22,wind=3 @2024-03-16T00:00', 'm t=22,wind=4 @2024-03-17T00:00'],
    says: /warning: "wind" has 1 cell such as "---"/,
  },
  {
    args: ['unavailable.csv', '--time', 'last_changed', '--tags', 'entity_id'],
    points: ['m,entity_id=sensor.t state=21.7 @2024-03-15T10:02'],
    says: /warning: "state" has 2 cells[^]*1 row .*stored, 2 skipped, 0 rejected/,
  },
  { args: ['mixed-precision.lp'], points: [`m t=1 ${TEN}`], says: /line 2: .*looks like seconds/, code: 1 },
  { args: ['two-databases.lp'], points: [], says: /"farm" and "shop".*--source-database/, code: 2 },
  {
    args: ['two-databases.lp', '--source-database', 'shop'],
    points: ['m t=2 @2024-03-15T10:01'],
    says: /1 skipped/,
  },
  { args: ['duration.csv'], points: [`m took=1000000i ${TEN}`] },
  { args: ['excel-text.csv', '--tags', 'ean'], points: [`m,ean=0012345 v=1 ${DAY_15}`] },
  { args: ['yymmdd.csv'], points: [], says: /--precision.*--date-format ymd/, code: 2 },
  { args: ['yymmdd.csv', '--date-format', 'ymd'], points: ['m v=5.5 @2024-03-15T10:10'] },
  { args: ['toa5.dat'], points: [`m RECORD=0,T=12.5 ${TEN}`], says: /2 skipped/ },
  { args: ['date-hour.csv', '--time', 'date,hour'], points: ['m v=6 @2024-03-15T13:00'] },
  { args: ['twin-columns.csv'], points: [`m Usage=1,Usage_2=2 ${DAY_15}`], says: /warning: .*"Usage_2"/ },
  { args: ['no-header.csv'], points: [], says: /--columns/, code: 2 },
  {
    args: ['no-header.csv', '--columns', 'date,v'],
    points: [`m v=21 ${DAY_15}`, 'm v=22 @2024-03-16T00:00'],
  },
  {
    args: ['no-header.csv', '--header', 'date|dateTime:20060102,v|long'],
    points: [`m v=21i ${DAY_15}`, 'm v=22i @2024-03-16T00:00'],
  },
  { args: ['typed-header.csv'], points: [`m,site=a t=1.5 ${TEN}`] },
  { args: ['timezone-then-csv.csv'], points: ['m t=1.5 @2024-03-15T15:00'] },
  {
    args: ['comma-in-name.csv', '--time', 'Date Time, GMT-05:00'],
    points: ['m temp=41.2 @2024-03-16T01:00'],
  },
]

function withTimes(point: string): string {
  return point.replace(/@(.+)/, (_, time: string) => `${Date.parse(`${time}Z`)}000000`)
}

test.each(CASES)(
  'import $args',
  async ({ args: [file, ...flags], points, says = /0 rejected/, code = 0 }) => {
    expect(await run(['import', join(FIXTURES, file!), '-m', 'm', '--dry-run', ...flags])).toEqual({
      code,
      stdout: points.map((point) => `${withTimes(point)}\n`).join(''),
      stderr: expect.stringMatching(says) as string,
    })
  },
)

describe.each(await targets())('import into $name', (target) => {
  const stored = withTimes(`m,site=x temp=6,note="a" ${DAY_15}`)

  test('a column that is stored as a tag stays one', async () => {
    const [imported, written] = [await target.connect(), await target.connect()]
    await imported.write(stored)
    await written.write([stored, withTimes('m,site=x temp=7 @2024-03-16T00:00')])
    const { code } = await run(['import', join(FIXTURES, 'forgot-tags.csv'), '-m', 'm'], {
      env: envOf(target, imported),
    })
    expect(code).toBe(0)
    expect(await dump(target, imported)).toBe(await dump(target, written))
  })

  test('numbers go into a stored string field only with a warning', async () => {
    const client = await target.connect()
    await client.write(stored)
    const { stderr } = await run(['import', '-m', 'm'], {
      env: envOf(target, client),
      stdin: 'time,note\n2024-03-16,7\n',
    })
    expect(stderr).toMatch(/warning: "note" holds numbers .* The server has that type/)
  })
})
