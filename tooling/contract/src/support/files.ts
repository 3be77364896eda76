import { existsSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

/** The text of a file under `recordings`. */
export function recordingText(name: string): string {
  return readFileSync(new URL(`../../recordings/${name}`, import.meta.url), 'utf8')
}

/** The entries of a JSON file under `recordings`. */
export function recording<Entry>(name: string): Entry[] {
  return JSON.parse(recordingText(name)) as Entry[]
}

/** The path of a file in the optional `shared` folder beside the checkout. Says so if it is absent. */
export function sharedFile(name: string): string | undefined {
  const path = fileURLToPath(new URL(`../../../../../shared/${name}`, import.meta.url))
  if (existsSync(path)) return path
  console.warn(`Skipping the checks that need ../shared/${name}: it is not there.`)
  return undefined
}
