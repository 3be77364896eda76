import { ApiError, NotSupported } from '../api-error.js'
import { ParseError } from '../influxql/errors.js'
import { execute } from '../influxql/execute.js'
import { toCsv, toDocuments, toJson } from '../influxql/format.js'
import type { Statement } from '../influxql/syntax/ast.js'
import { parseBindings } from '../influxql/syntax/bindings.js'
import { parseQuery } from '../influxql/syntax/parse-query.js'
import { formValues, influxqlText } from '../http/query-text.js'
import { type ApiRequest, type GuardedRoute, mediaType, type Reply } from '../http/route.js'

const DEFAULT_CHUNK_SIZE = 10_000

function parse(request: ApiRequest, params: string): Statement[] {
  if (mediaType(request) === 'multipart/form-data') throw new NotSupported('InfluxQL in a multipart form')
  const text = influxqlText(request)
  if (text === '' && mediaType(request) === '') throw new ApiError('invalid', 'mime: no media type')
  try {
    return parseQuery(text, parseBindings(params), request.instance.limits.nesting)
  } catch (error) {
    throw error instanceof ParseError
      ? new ApiError('invalid', `failed to parse query: ${error.message}`)
      : error
  }
}

function query(request: ApiRequest): Reply {
  const { instance, auth, headers } = request
  const form = formValues(request)
  if (headers.accept === 'application/x-msgpack') throw new NotSupported('responses in MessagePack')
  const statements = parse(request, form('params'))
  const results = execute(statements, { instance, auth, database: form('db'), retentionPolicy: form('rp') })

  const askedSize = /^\d+$/.test(form('chunk_size')) ? Number(form('chunk_size')) : 0
  const documents = toDocuments(
    results,
    form('chunked') === 'true' ? askedSize || DEFAULT_CHUNK_SIZE : undefined,
  )
  const csvType = ['application/csv', 'text/csv'].find((type) => type === headers.accept)
  return {
    status: 200,
    headers: { 'content-type': csvType ?? 'application/json' },
    body: (csvType ? toCsv : toJson)(documents, form('epoch')),
  }
}

export const influxqlRoutes: readonly GuardedRoute[] = (['GET', 'POST'] as const).map((method) => ({
  method,
  path: '/query',
  kind: 'influxql',
  auth: 'v1',
  handle: query,
}))
