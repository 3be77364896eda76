import { ValidationError, type StoredField } from '@influx-orm/core'
import { annotatedCsv, isFluxCsv } from './csv/annotated.js'
import { PlainCsv } from './csv/plain.js'
import type { Input } from './input/input.js'
import { isLineProtocol, lineProtocol } from './line-protocol.js'
import type { ImportSourceOptions } from './options.js'
import type { Format, Reader } from './reader.js'

function detectFormat(name: string, head: string, options: ImportSourceOptions): Format {
  if (/\.(?:lp|line)(?:\.gz)?$/i.test(name)) return 'line-protocol'
  if (options.time === undefined && isLineProtocol(head)) return 'line-protocol'
  if (isFluxCsv(head)) return 'annotated-csv'
  if (/^\s*(?:\{\s*"|\[\s*[[{])/.test(head)) {
    throw new ValidationError(`Cannot read ${name}: it is JSON. Convert it to CSV or line protocol.`)
  }
  return 'csv'
}

/** Finds the input's format, and prepares to read it. `storedFields` lists a measurement's fields. */
export async function openReader(
  input: Input,
  options: ImportSourceOptions,
  storedFields: (measurement: string) => Promise<StoredField[]>,
): Promise<Reader> {
  const head = await input.head()
  if (head.trim() === '') throw new ValidationError(`Nothing to import: ${input.name} is empty.`)
  switch (options.format ?? detectFormat(input.name, head, options)) {
    case 'annotated-csv':
      return annotatedCsv(input, head, options)
    case 'line-protocol':
      return lineProtocol(input, head, options)
    case 'csv':
      return PlainCsv.open(input, head, options, storedFields)
  }
}
