import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './workspace.js'

/** A TypeScript block of a page. */
export interface Example {
  /** From a first line such as `// climate.ts`, by which other blocks import it. Otherwise its line number. */
  readonly file: string
  /** The line of the page on which its code starts. */
  readonly line: number
  readonly code: string
}

export function examplesOf(page: string): Example[] {
  const text = readFileSync(join(ROOT, page), 'utf8')
  return Array.from(text.matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```/gms), ({ 1: code = '', index }) => {
    const line = text.slice(0, index).split('\n').length + 1
    return { file: /^\/\/ ([\w.-]+\.ts)\n/.exec(code)?.[1] ?? `line-${line}.ts`, line, code }
  })
}
