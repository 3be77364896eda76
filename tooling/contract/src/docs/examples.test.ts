import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { format } from 'node:util'
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { targets } from '../support/targets.js'

// Inside the package, so that the examples' imports resolve as a test's do.
const folder = mkdtempSync(join(import.meta.dirname, '../../.examples-'))
afterAll(() => rmSync(folder, { recursive: true }))

/** A page's TypeScript blocks. One that prints is followed by a text block of its output. */
function examplesOf(page: string) {
  const text = readFileSync(new URL(`../../../../docs/${page}`, import.meta.url), 'utf8')
  return text.split(/^## /m).flatMap((section) => {
    const [, code] = /^```ts\n(.*?)^```/ms.exec(section) ?? []
    const [, output] = /^```text\n(.*?)\n```/ms.exec(section) ?? []
    return code
      ? [{ title: section.split('\n')[0]!, code, output, file: /^\/\/ (\S+\.ts)\n/.exec(code)?.[1] }]
      : []
  })
}

const examples = [...examplesOf('getting-started.md'), ...examplesOf('recipes.md')]
for (const { file, code } of examples) if (file) writeFileSync(join(folder, file), code)
// The tutorial's own test becomes one of this file's.
await import(join(folder, 'readings.test.ts'))

const programs = examples.filter(({ output }) => output !== undefined)

test('the tutorial and every recipe say what they print', () => {
  expect(programs.map(({ title }) => title)).toEqual([
    'Run it on a server',
    ...examplesOf('recipes.md').map(({ title }) => title),
  ])
})

let runs = 0

describe.each(await targets())('on $name', (target) => {
  test.each(programs)('$title prints what the docs say', async ({ code, output }) => {
    const { bucket } = await target.connect()
    const settings = { URL: target.url, TOKEN: target.token, ORG: target.org, BUCKET: bucket! }
    // InfluxDB 1.6 has only the 1.x routes.
    const variables = target.generation === 1 ? { URL: target.url, DATABASE: bucket! } : settings
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(`INFLUX_${name}`, value || undefined)
    const log = vi.spyOn(console, 'log').mockImplementation(() => {})
    onTestFinished(() => {
      log.mockRestore()
      vi.unstubAllEnvs()
    })

    const file = join(folder, `run-${runs++}.ts`)
    writeFileSync(file, code)
    await import(file)
    expect(log.mock.calls.map((values) => format(...values)).join('\n')).toBe(output)
  })
})
