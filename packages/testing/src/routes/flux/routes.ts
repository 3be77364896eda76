import { type ApiRequest, type GuardedRoute, NO_CONTENT, type Reply } from '../../http/route.js'
import { orgOfQuery } from '../../storage/catalog.js'
import { ApiError, isServerError } from '../../api-error.js'
import type { FluxResult } from '../../flux/plan/execute.js'
import { Script } from '../../flux/script.js'
import { analyze } from './analyze.js'
import { encodeResults } from './csv.js'
import { type QueryRequest, readExtern, readQueryRequest } from './request.js'

type Decoded = QueryRequest & { readonly orgID: string }

function decode(request: ApiRequest): Decoded {
  try {
    return { ...readQueryRequest(request), orgID: orgOfQuery(request.instance, request.query).id }
  } catch (error) {
    throw isServerError(error)
      ? new ApiError('invalid', `failed to decode request body: ${error.message}`)
      : error
  }
}

const CSV = { 'content-type': 'text/csv; charset=utf-8' }

async function run(request: ApiRequest, { source, now, extern, orgID }: Decoded): Promise<FluxResult[]> {
  const { instance, auth } = request
  const script = await Script.compile(source, readExtern(extern))
  return script.run({ instance, orgID, auth, now: now ?? instance.now() })
}

async function query(request: ApiRequest): Promise<Reply> {
  const decoded = decode(request)
  const { prefer } = request.headers
  if (prefer === 'return-no-content') {
    // The status is sent before the query starts, so not even an error changes it.
    await run(request, decoded).catch((error: unknown) => {
      if (!isServerError(error)) throw error
    })
    return NO_CONTENT
  }
  let results = await run(request, decoded)
  if (prefer === 'return-no-content-with-error') {
    results = results.filter(({ error }) => error).map((result) => ({ ...result, tables: [] }))
  } else if (results[0]?.error && results[0].tables.length === 0) {
    // Until something is written, an error still decides the status.
    throw results[0].error
  }
  return { status: 200, headers: CSV, body: encodeResults(results, decoded.dialect) }
}

export const fluxRoutes: readonly GuardedRoute[] = [
  { method: 'POST', path: '/api/v2/query', kind: 'flux', handle: query },
  // It runs no query and sends no rows, so canned responses and query faults do not apply to it.
  { method: 'POST', path: '/api/v2/query/analyze', handle: analyze },
]
