// Reads annotated CSV without the client under test, and compares two responses.

import type { QueryResponse } from './language.js'

interface Table {
  /** The result's name, and each column's name, type and place in the group key, with the key's values. */
  readonly heading: string
  readonly types: readonly string[]
  readonly rows: string[][]
}

interface ParsedResponse {
  readonly tables: Table[]
  readonly error: string | undefined
}

function csvLines(text: string): string[][] {
  const lines: string[][] = [[]]
  for (const [, quoted, plain = '', end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^,\r]*))(,|\r\n)/g)) {
    lines.at(-1)!.push(quoted?.replaceAll('""', '"') ?? plain)
    if (end !== ',') lines.push([])
  }
  return lines.filter((line) => line.length > 1)
}

/** The tables of a block of lines that starts with the three annotations and the header. */
function blockTables([types = [], groups = [], defaults = [], names = [], ...rows]: string[][]): Table[] {
  const order = names
    .map((_, index) => index)
    .slice(3)
    .sort((left, right) => (names[left]! < names[right]! ? -1 : 1))
  const describe = (row: string[], index: number): string =>
    `${names[index]!}:${types[index]!}${groups[index] === 'true' ? `=${row[index]!}` : ''}`
  const tables = new Map<string, Table>()
  for (const row of rows.length > 0 ? rows : [defaults]) {
    const table = tables.get(row[2]!) ?? {
      heading: `${defaults[1]!} ${order.map((index) => describe(row, index)).join(' ')}`,
      types: order.map((index) => types[index]!),
      rows: [],
    }
    tables.set(row[2]!, table)
    if (row !== defaults) table.rows.push(order.map((index) => row[index]!))
  }
  return [...tables.values()]
}

export function readResponse({ status, body }: QueryResponse): ParsedResponse {
  if (status !== 200) return { tables: [], error: (JSON.parse(body) as { message: string }).message }
  const blocks: string[][][] = []
  for (const line of csvLines(body)) {
    if (line[0] === '#datatype') blocks.push([])
    blocks.at(-1)!.push(line)
  }
  const error = blocks.at(-1)?.[3]?.[1] === 'error' ? blocks.pop()![4]![1] : undefined
  const rank = ({ heading, rows }: Table): string => `${heading} ${rows.length} ${rows[0]?.join() ?? ''}`
  return {
    tables: blocks.flatMap(blockTables).sort((left, right) => (rank(left) < rank(right) ? -1 : 1)),
    error,
  }
}

function isSame(real: string, fake: string, type: string): boolean {
  if (real === fake) return true
  if (type !== 'double' || real === '' || fake === '') return false
  return Math.abs(Number(real) - Number(fake)) <= 1e-9 * Math.max(1, Math.abs(Number(real)))
}

function tableDifference(real: Table | undefined, fake: Table | undefined): string | undefined {
  if (!real || !fake || real.heading !== fake.heading) {
    return `table\n  real: ${real?.heading ?? 'none'}\n  fake: ${fake?.heading ?? 'none'}`
  }
  for (let index = 0; index < Math.max(real.rows.length, fake.rows.length); index++) {
    const [one, other] = [real.rows[index], fake.rows[index]]
    if (other && one?.every((cell, column) => isSame(cell, other[column]!, real.types[column]!))) continue
    return `row ${index} of ${real.heading}\n  real: ${one?.join() ?? 'none'}\n  fake: ${other?.join() ?? 'none'}`
  }
  return undefined
}

/**
 * Compares status, group keys, column types, and the rows in their order. The order of tables and of columns,
 * float noise and the wording of errors are ignored.
 */
export function responseDifference(
  realResponse: QueryResponse,
  fakeResponse: QueryResponse,
): string | undefined {
  const [real, fake] = [readResponse(realResponse), readResponse(fakeResponse)]
  if (
    realResponse.status !== fakeResponse.status ||
    (real.error === undefined) !== (fake.error === undefined)
  ) {
    return `outcome\n  real: ${realResponse.status} ${real.error ?? ''}\n  fake: ${fakeResponse.status} ${fake.error ?? ''}`
  }
  // The server sends several results in any order, so which of them come before an error is chance.
  if (
    real.error !== undefined &&
    [...real.tables, ...fake.tables].some(({ heading }) => !heading.startsWith('_result '))
  ) {
    return undefined
  }
  for (let index = 0; index < Math.max(real.tables.length, fake.tables.length); index++) {
    const difference = tableDifference(real.tables[index], fake.tables[index])
    if (difference) return difference
  }
  return undefined
}
