import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, existsSync, mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { stringify } from 'yaml'
import { readContract } from './contract.js'
import { generate } from './generate.js'
import { applyOverlay } from './overlay.js'

const answer = (type: string) => ({
  200: { description: 'Prose.', content: { [type]: { schema: { type: 'string' } } } },
})
const paths = {
  '/things/{id}': {
    get: { operationId: 'GetThing', summary: 'Prose.', responses: answer('application/json') },
  },
  '/metrics': { servers: [{ url: '' }], get: { operationId: 'GetMetrics', responses: answer('text/plain') } },
}
const Thing = { description: 'Prose.', properties: { description: { type: 'string', example: 'Prose.' } } }
const contract: any = {
  openapi: '3.0.0',
  servers: [{ url: '/api/v2' }],
  paths,
  components: { schemas: { Thing } },
}

test('the output has routes and types, and no prose', async () => {
  const text = await generate(contract)
  expect(text).toContain('"GetThing": {"method":"GET","path":"/api/v2/things/{id}","answer":"json"}')
  expect(text).toContain('"GetMetrics": {"method":"GET","path":"/metrics","answer":"text"}')
  expect(text).toContain('description?: string')
  expect(text).not.toContain('Prose')
})

test('the order of a contract does not matter', async () => {
  const reversed = { ...contract, paths: Object.fromEntries(Object.entries(paths).reverse()) }
  expect(await generate(reversed)).toBe(await generate(contract))
})

test('a contract is read from a URL, as YAML too', async () => {
  const server = createServer((request, response) =>
    response.end(request.url === '/a.yml' ? stringify(contract) : 'a: 1'),
  )
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  expect(await readContract(`${url}/a.yml`)).toEqual(contract)
  await expect(readContract(`${url}/b`)).rejects.toThrow('is not an OpenAPI contract')
})

test('a correction that no longer fits is an error', () => {
  expect(() => applyOverlay(contract)).toThrow('The overlay corrects Authorization')
})

const hasContracts = existsSync(new URL('../../../../shared/openapi', import.meta.url))

test.runIf(hasContracts)('the check fails on output that is stale', () => {
  const out = mkdtempSync(join(tmpdir(), 'openapi-'))
  onTestFinished(() => rmSync(out, { recursive: true }))
  const main = fileURLToPath(new URL('main.ts', import.meta.url))
  const run = (...args: string[]) =>
    spawnSync(process.execPath, ['--import', 'tsx', main, '--out', out, ...args], { encoding: 'utf8' })
  expect(run().status).toBe(0)
  appendFileSync(join(out, 'scripts.ts'), '\n')
  expect(run('--check')).toMatchObject({
    status: 1,
    stdout: 'oss.ts is fresh.\n',
    stderr: expect.stringContaining('scripts.ts is stale'),
  })
})
