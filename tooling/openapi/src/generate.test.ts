import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { stringify } from 'yaml'
import { readContract } from './contract.js'
import { generate } from './generate.js'
import { checkOutput, writeOutput } from './output.js'
import { applyOverlay } from './overlay.js'

const responseType = (type: string) => ({
  200: { description: 'Prose.', content: { [type]: { schema: { type: 'string' } } } },
})
const paths = {
  '/things/{id}': {
    get: { operationId: 'GetThing', summary: 'Prose.', responses: responseType('application/json') },
  },
  '/metrics': {
    servers: [{ url: '' }],
    get: { operationId: 'GetMetrics', responses: responseType('text/plain') },
  },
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
  expect(text).toContain('"GetThing": {"method":"GET","path":"/api/v2/things/{id}","responseType":"json"}')
  expect(text).toContain('"GetMetrics": {"method":"GET","path":"/metrics","responseType":"text"}')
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

test('a correction that no longer applies is an error', () => {
  expect(() => applyOverlay(contract)).toThrow('The overlay corrects Authorization')
})

test('the check fails on output that is stale', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'openapi-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const [source, out] = [join(folder, 'contract.json'), join(folder, 'out')]
  const [file, text] = [join(out, 'scripts.ts'), await generate(contract)]
  writeFileSync(source, JSON.stringify(contract))
  await expect(checkOutput(file, text)).rejects.toThrow('scripts.ts is stale')
  await writeOutput(file, text)
  await expect(checkOutput(file, text)).resolves.toBeUndefined()

  appendFileSync(file, '\n')
  const main = fileURLToPath(new URL('main.ts', import.meta.url))
  const args = ['--import', 'tsx', main, '--check', '--scripts', source, '--out', out]
  expect(spawnSync(process.execPath, args, { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('scripts.ts is stale'),
  })
})
