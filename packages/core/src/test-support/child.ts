import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

const index = new URL('../index.ts', import.meta.url)

/** Runs a script in a process of its own, with the package as `core`. It must end by itself, with code 0. */
export function runScript(script: string, flags: string[] = []) {
  const source = `import * as core from ${JSON.stringify(index.href)}\n${script}`
  return promisify(execFile)(
    process.execPath,
    [...flags, '--import', 'tsx', '--input-type=module', '-e', source],
    {
      cwd: fileURLToPath(new URL('.', index)),
      timeout: 50_000,
    },
  )
}
