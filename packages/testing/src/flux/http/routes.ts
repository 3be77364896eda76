import {
  type ApiRequest,
  type GuardedRoute,
  json,
  jsonBody,
  property,
  type Reply,
} from '../../server/route.js'
import { orgOfQuery } from '../../storage/catalog.js'
import { ApiError } from '../../api-error.js'
import { internal, isServerError, unsupported } from '../errors.js'
import { Script } from '../script.js'
import { parse, syntaxProblems } from '../syntax/parser.js'
import { encodeResults } from './csv.js'
import { type QueryRequest, readExtern, readQueryRequest } from './request.js'

function decode(request: ApiRequest): QueryRequest & { orgID: string } {
  try {
    return { ...readQueryRequest(request), orgID: orgOfQuery(request.instance, request.query).id }
  } catch (error) {
    throw isServerError(error)
      ? new ApiError('invalid', `failed to decode request body: ${error.message}`)
      : error
  }
}

async function query(request: ApiRequest): Promise<Reply> {
  const { instance, auth, headers } = request
  const { source, dialect, now = instance.now(), extern, orgID } = decode(request)
  if (String(headers.prefer).startsWith('return-no-content'))
    throw unsupported('the header Prefer: return-no-content')
  const script = await Script.compile(source, readExtern(extern))
  const results = script.run({ instance, orgID, auth, now })
  // Until something is written, an error still decides the status.
  const [first] = results
  if (first?.error && first.tables.length === 0) throw first.error
  return {
    status: 200,
    headers: { 'content-type': 'text/csv; charset=utf-8' },
    body: encodeResults(results, dialect),
  }
}

async function analyze(request: ApiRequest): Promise<Reply> {
  const body = jsonBody(request, 'invalid json')
  const type = property(body, 'type', 'string') ?? ''
  if (type !== 'flux') throw internal('An internal error has occurred - check server logs')
  const problems = syntaxProblems(await parse(property(body, 'query', 'string') ?? ''))
  const errors = problems.map(({ location, message }) => ({
    line: location?.start.line ?? 0,
    column: location?.start.column ?? 0,
    character: 0,
    message,
  }))
  return json(200, { errors })
}

export const fluxRoutes: readonly GuardedRoute[] = [
  { method: 'POST', path: '/api/v2/query', kind: 'flux', handle: query },
  { method: 'POST', path: '/api/v2/query/analyze', kind: 'flux', handle: analyze },
]
