// Plain readers of whole responses, which share no code with the client's. Times are nanoseconds.

export interface Outcome {
  rows: Record<string, unknown>[]
  error?: string
}

function integer(digits: string) {
  return Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits)
}

function nanoseconds(time: string) {
  const fraction = /\.(\d+)/.exec(time)?.[1] ?? ''
  return BigInt(Date.parse(`${time.slice(0, 19)}Z`)) * 1_000_000n + BigInt(fraction.padEnd(9, '0'))
}

function csvRecords(text: string) {
  const records: string[][] = [[]]
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^,\r\n]*))(,|\r\n)/gy)) {
    records.at(-1)!.push(plain ?? quoted!.replaceAll('""', '"').replaceAll('\r\n', '\n'))
    if (end !== ',') records.push([])
  }
  return records.slice(0, -1)
}

function csvValue(text: string, type: string) {
  if (text === '') return null
  if (type === 'double') return Number(text.replace('Inf', 'Infinity'))
  if (type === 'long' || type === 'unsignedLong') return integer(text)
  if (type === 'boolean') return text === 'true'
  return type.startsWith('dateTime') ? nanoseconds(text) : text
}

export function readFlux(text: string): Outcome {
  const rows: Outcome['rows'] = []
  let block: Record<string, string[] | undefined> = {}
  for (const [first, ...cells] of csvRecords(text)) {
    if (cells.length === 0) block = {}
    else if (first !== '') block[first!] = cells
    else if (!block.names) block.names = cells
    else if (block.names.join() === 'error,reference') return { rows, error: cells[0] }
    else {
      const { names, '#datatype': types, '#default': defaults } = block
      const typeOf = (index: number) => types?.[index] ?? (index === 1 ? 'long' : 'string')
      rows.push(
        Object.fromEntries(
          names.map((name, index) => [
            name,
            csvValue(cells[index] || (defaults?.[index] ?? ''), typeOf(index)),
          ]),
        ),
      )
    }
  }
  return { rows }
}

/** Documents that follow one another, with long integers kept exact. */
function jsonDocuments(text: string): any[] {
  const marked = text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*|\}\s*\{/g, (token) =>
    /^-?\d{16,20}$/.test(token) ? `{"digits":"${token}"}` : token.startsWith('}') ? '},{' : token,
  )
  return JSON.parse(`[${marked}]`, (_, value) => (value?.digits ? integer(value.digits) : value))
}

export function readInfluxQl(text: string): Outcome {
  const rows: Outcome['rows'] = []
  for (const { error, series = [] } of jsonDocuments(text).flatMap((document) => document.results)) {
    if (error) return { rows, error }
    for (const { name, tags = {}, columns, values = [] } of series) {
      for (const cells of values) {
        const row: Record<string, unknown> = name ? { _measurement: name } : {}
        for (const [key, value] of Object.entries(tags)) row[key] = value === '' ? null : value
        for (const [index, key] of columns.entries())
          row[key] = key === 'time' && typeof cells[index] !== 'string' ? BigInt(cells[index]) : cells[index]
        rows.push(row)
      }
    }
  }
  return { rows }
}

export function readSql(text: string): Outcome {
  let nulls = {}
  const rows = jsonDocuments(text).map((row) => {
    nulls = { ...nulls, ...Object.fromEntries(Object.keys(row).map((name) => [name, null])) }
    return { ...nulls, ...row, ...(row.time && { time: nanoseconds(row.time) }) }
  })
  return { rows }
}
