// Usage: generate|check [--oss PATH_OR_URL] [--scripts PATH_OR_URL] [--out FOLDER]

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { readContract } from './contract.js'
import { generate } from './generate.js'
import { checkOutput, writeOutput } from './output.js'
import { applyOverlay } from './overlay.js'

function fromRoot(path: string): string {
  return fileURLToPath(new URL(`../../../${path}`, import.meta.url))
}

const { values: options } = parseArgs({
  options: {
    check: { type: 'boolean' },
    oss: { type: 'string' },
    scripts: { type: 'string' },
    out: { type: 'string', default: fromRoot('packages/admin/src/generated') },
  },
})

async function run(name: 'oss' | 'scripts', usual: string): Promise<void> {
  if (options[name] === undefined && !existsSync(fromRoot(usual))) {
    if (!options.check) throw new Error(`${usual} does not exist. Give its path or URL with --${name}.`)
    console.log(`Not checking ${name}.ts: ${usual} does not exist.`)
    return
  }
  const contract = await readContract(options[name] ?? fromRoot(usual))
  if (name === 'oss') applyOverlay(contract)
  const finish = options.check ? checkOutput : writeOutput
  await finish(join(options.out, `${name}.ts`), await generate(contract))
  console.log(`${name}.ts is up to date.`)
}

try {
  await run('scripts', '../shared/openapi/invocable-scripts.yml')
  await run('oss', '../shared/openapi/oss.json')
} catch (error) {
  console.error((error as Error).message)
  process.exitCode = 1
}
