import { fluxString } from './literal-text.js'

const SPACE_OR_COMMENT = String.raw`(?:\s|//[^\n]*\n)*`
const PACKAGE_CLAUSE = new RegExp(String.raw`^(?:${SPACE_OR_COMMENT}package\s+\w+)?`)
const IMPORT = new RegExp(String.raw`${SPACE_OR_COMMENT}import\s+(?:(\w+)\s+)?"([^"\n]*)"`, 'y')

/** Packages that only read and compute. */
const PURE_PACKAGE =
  /^(array|date(\/boundaries)?|dict|interpolate|join|json|math|profiler|regexp|runtime|sampledata|strings|timezone|types|experimental\/aggregate|contrib\/bonitoo-io\/hex|influxdata\/influxdb\/(schema|v1))$/

function readHead(script: string): { end: number; imports: { path: string; alias: string | undefined }[] } {
  const imports = []
  let end = PACKAGE_CLAUSE.exec(script)![0].length
  IMPORT.lastIndex = end
  for (let match = IMPORT.exec(script); match; match = IMPORT.exec(script)) {
    imports.push({ alias: match[1], path: match[2]! })
    end = IMPORT.lastIndex
  }
  return { end, imports }
}

/** Adds the imports that a script lacks, and inserts the statements after the last import. */
export function withPreamble(
  script: string,
  imports: Iterable<string>,
  statements: readonly string[] = [],
): string {
  const head = readHead(script)
  const missing = [...imports].filter((path) => !head.imports.some((own) => own.path === path && !own.alias))
  const lines = [...missing.map((path) => `import ${fluxString(path)}`), ...statements]
  if (lines.length === 0) return script
  const parts = [script.slice(0, head.end), ...lines, script.slice(head.end).replace(/^\n/, '')]
  return parts.filter((part) => part !== '').join('\n')
}

/** Whether a script may write or send anything. It errs towards true. */
export function mayWrite(script: string): boolean {
  return (
    /(?<!")\b(to|wideTo)\b(?!")/.test(script) ||
    readHead(script).imports.some(({ path }) => !PURE_PACKAGE.test(path))
  )
}
