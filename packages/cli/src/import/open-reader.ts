import { ValidationError } from '@influx-orm/core'
import { AnnotatedCsv } from './annotated/annotated.js'
import { annotatedDelimiter } from './annotated/detect.js'
import type { StoredColumns } from './csv/columns.js'
import { PlainCsv } from './csv/plain.js'
import type { Input } from './input/input.js'
import { isLineProtocol, lineProtocol } from './line-protocol.js'
import type { ImportSourceOptions } from './options.js'
import type { Format, Reader } from './reader.js'

function detectFormat(name: string, head: string, options: ImportSourceOptions): Format {
  if (options.header) return 'annotated-csv'
  if (options.columns) return 'csv'
  if (/\.(?:lp|line)(?:\.gz)?$/i.test(name)) return 'line-protocol'
  if (options.time === undefined && isLineProtocol(head)) return 'line-protocol'
  if (annotatedDelimiter(head) !== undefined) return 'annotated-csv'
  if (/^\s*(?:\{\s*"|\[\s*[[{])/.test(head)) {
    throw new ValidationError(`Cannot read ${name}: it is JSON. Convert it to CSV or line protocol.`)
  }
  return 'csv'
}

/** Detects the input's format and opens a reader. `storedColumns` fetches a measurement's columns from the server. */
export async function openReader(
  input: Input,
  options: ImportSourceOptions,
  storedColumns: (measurement: string) => Promise<StoredColumns>,
): Promise<Reader> {
  const head = await input.head()
  if (head.trim() === '') throw new ValidationError(`Nothing to import: ${input.name} is empty.`)
  switch (options.format ?? detectFormat(input.name, head, options)) {
    case 'annotated-csv':
      return new AnnotatedCsv(input, head, options)
    case 'line-protocol':
      return lineProtocol(input, head, options)
    case 'csv':
      return PlainCsv.open(input, head, options, storedColumns)
  }
}
