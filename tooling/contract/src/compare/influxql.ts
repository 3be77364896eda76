import { dataset, StatementWriter } from './influxql-queries.js'
import type { QueryResponse, Language } from './language.js'

/** Parsed JSON in which each number is its own text after a `#`, and each string has a `$` first, so that nothing is rounded. */
type Exact = string | boolean | null | Exact[] | { [key: string]: Exact }

interface Series {
  $name?: Exact
  $tags?: Exact
  $values?: Exact[]
}

function parseExactly(body: string): Exact {
  const marked = body.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, (text) =>
    text.startsWith('"') ? `"$${text.slice(1)}` : `"#${text}"`,
  )
  return marked
    .trim()
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line) as Exact)
}

/** Whole numbers must be equal to the last digit. Others may differ by the noise of another order of adding. */
function isSameNumber(real: string, fake: string): boolean {
  if (/^-?\d{1,19}$/.test(real) && /^-?\d{1,19}$/.test(fake)) return BigInt(real) === BigInt(fake)
  const [a, b] = [Number(real), Number(fake)]
  return Math.abs(a - b) <= 1e-9 * Math.max(1, Math.abs(a))
}

function firstDifference(real: Exact | undefined, fake: Exact | undefined, path: string): string | undefined {
  if (real === fake) return undefined
  if (typeof real === 'object' && typeof fake === 'object' && real && fake) {
    for (const key of new Set([...Object.keys(real), ...Object.keys(fake)])) {
      const [a, b] = [real, fake].map((parent) => (parent as Record<string, Exact>)[key])
      const difference = firstDifference(a, b, `${path}/${key.replace('$', '')}`)
      if (difference) return difference
    }
    return undefined
  }
  const areNumbers =
    typeof real === 'string' && typeof fake === 'string' && real.startsWith('#') && fake.startsWith('#')
  if (areNumbers && isSameNumber(real.slice(1), fake.slice(1))) return undefined
  const shown = (value: Exact | undefined): string =>
    JSON.stringify(value ?? null)
      .replace(/"#([^"]*)"/g, '$1')
      .replaceAll('"$', '"')
      .slice(0, 300)
  return `at ${path}: real ${real === undefined ? 'nothing' : shown(real)}, fake ${fake === undefined ? 'nothing' : shown(fake)}`
}

/** The server ends the series of an integral in a random order, and so in pieces. This joins and sorts them. */
function joinSeries(documents: Exact): void {
  for (const { $results = [] } of documents as { $results?: { $series?: Series[] }[] }[]) {
    for (const result of $results) {
      const joined = new Map<string, Series>()
      for (const series of result.$series ?? []) {
        const key = JSON.stringify([series.$name, series.$tags])
        joined.set(key, {
          ...series,
          $values: [...(joined.get(key)?.$values ?? []), ...(series.$values ?? [])],
        })
      }
      result.$series &&= [...joined.keys()].sort().map((key) => joined.get(key)!)
    }
  }
}

function difference(real: QueryResponse, fake: QueryResponse, query: string): string | undefined {
  if (real.status !== fake.status)
    return `status ${real.status} and ${fake.status}: ${real.body.slice(0, 200)} | ${fake.body.slice(0, 200)}`
  // The server runs the functions of a statement side by side, so of two that do not suit their field either may fail first.
  const responses = [real, fake].map(({ body }) =>
    parseExactly(body.replace(/unsupported [a-z ]+ iterator type: [^"]+/g, 'unsupported type')),
  )
  if (query.includes('integral(')) responses.forEach(joinSeries)
  return firstDifference(responses[0], responses[1], '')
}

export const influxql: Language = {
  dataset,
  query: (random) => new StatementWriter(random).query(),
  async send({ url, token, bucket }, query) {
    const response = await fetch(`${url}/query`, {
      method: 'POST',
      headers: { authorization: `Token ${token}` },
      body: new URLSearchParams({ db: bucket, epoch: 'ns', q: query }),
    })
    return { status: response.status, body: await response.text() }
  },
  difference,
}
