import { parseRfc3339 } from '@influx-orm/core/internal/time'
import { isRecord } from '@influx-orm/core/internal/util'
import { jsonBody, mediaType, type OpenRequest, property } from '../../http/route.js'
import { invalid, unsupported } from '../../flux/errors.js'
import { checkLimit } from '../../flux/limits.js'
import type { File } from '../../flux/syntax/ast.js'
import type { Annotation, Dialect } from './csv.js'

export interface QueryRequest {
  readonly source: string
  readonly dialect: Dialect
  readonly now: bigint | undefined
  /** Not yet validated: see {@link readExtern}. */
  readonly extern: unknown
}

const NOT_JSON =
  "failed parsing request body as JSON; if sending a raw Flux script, set 'Content-Type: application/vnd.flux' in your request headers"

function readDialect(dialect: unknown): Dialect {
  if (!isRecord(dialect)) throw invalid(`${NOT_JSON}: dialect must be an object`)
  const delimiter = property(dialect, 'delimiter', 'string') || ','
  const format = property(dialect, 'dateTimeFormat', 'string') || 'RFC3339'
  const annotations = dialect.annotations ?? []
  // The server checks the prefix and the format, and then writes "#" and nanoseconds whatever they are.
  if (Buffer.byteLength(property(dialect, 'commentPrefix', 'string') ?? '') > 1) {
    throw invalid('invalid dialect comment prefix: must be length 0 or 1')
  }
  if (Buffer.byteLength(delimiter) !== 1) throw invalid('invalid dialect delimeter: must be length 1')
  if (!Array.isArray(annotations)) throw invalid(`${NOT_JSON}: annotations must be an array`)
  for (const annotation of annotations as unknown[]) {
    if (annotation === 'datatype' || annotation === 'group' || annotation === 'default') continue
    throw invalid(`unknown dialect annotation type: ${String(annotation)}`)
  }
  if (format !== 'RFC3339' && format !== 'RFC3339Nano')
    throw invalid(`unknown dialect date time format: ${format}`)
  if ('\0"\r\n'.includes(delimiter)) throw unsupported('a quote, a line break or NUL as the delimiter')
  return {
    header: property(dialect, 'header', 'boolean') ?? true,
    delimiter,
    annotations: annotations as Annotation[],
  }
}

function readNow(text: string | undefined): bigint | undefined {
  if (text === undefined || text === '0001-01-01T00:00:00Z') return undefined
  const now = parseRfc3339(text)
  if (now === undefined) throw invalid(`${NOT_JSON}: cannot parse "${text}" as a time`)
  return now
}

export function readQueryRequest(request: OpenRequest): QueryRequest {
  const body =
    mediaType(request) === 'application/vnd.flux' ? { query: request.body } : jsonBody(request, NOT_JSON)
  const source = property(body, 'query', 'string')
  const type = property(body, 'type', 'string') || 'flux'
  if (!source && 'ast' in body) throw unsupported('a query that is sent as a syntax tree')
  if (!source) throw invalid('request body requires either query or AST')
  if (type !== 'flux') throw invalid(`unknown query type: ${type}`)
  const { dialect, extern }: Record<string, unknown> = body
  return {
    source,
    dialect: readDialect(dialect ?? {}),
    now: readNow(property(body, 'now', 'string')),
    extern,
  }
}

function checkDepth(value: unknown, depth: number): void {
  checkLimit('nesting', depth)
  if (typeof value === 'object' && value !== null)
    for (const child of Object.values(value)) checkDepth(child, depth + 1)
}

/** The outline of a request's `extern`. Flux's own reader checks the rest, before any of it is run. */
export function readExtern(extern: unknown): File | undefined {
  if (extern === undefined || extern === null) return undefined
  checkDepth(extern, 0)
  const missing = ['imports', 'body'].find((name) => !isRecord(extern) || !Array.isArray(extern[name]))
  if (!missing) return extern as File
  const place = `at line 1 column ${Buffer.byteLength(JSON.stringify(extern)) + EXTERN_PREFIX.length}`
  throw invalid(`compilation failed: extern json parse error: missing field \`${missing}\` ${place}`)
}

/** The server puts `extern` into a package before it reads it, which shifts the positions in its messages. */
const EXTERN_PREFIX = '{"type":"Package","package":"main","files":['
