import { STATUS_CODES } from 'node:http'
import { ApiError, codeOfStatus } from '../api-error.js'
import { csvCell } from '../go/csv.js'
import { errorReply, type Reply, type RouteKind } from '../http/route.js'
import type { ActiveFault } from './faults.js'

export function statusReply(status: number, { message, body, retryAfter }: ActiveFault): Reply {
  const text = message ?? STATUS_CODES[status]?.toLowerCase() ?? 'error'
  const reply: Reply =
    body === undefined
      ? errorReply(new ApiError(codeOfStatus(status), text, status))
      : {
          status,
          body,
          headers: { 'content-type': body.trimStart().startsWith('<') ? 'text/html' : 'text/plain' },
        }
  if (retryAfter === undefined) return reply
  const header = typeof retryAfter === 'number' ? String(retryAfter) : retryAfter.toUTCString()
  return { ...reply, headers: { ...reply.headers, 'retry-after': header } }
}

function* fluxThenError(chunks: Iterable<string>, message: string): Iterable<string> {
  let isAnnotated: boolean | undefined
  for (const chunk of chunks) {
    if (chunk.trim() !== '') isAnnotated ??= chunk.startsWith('#')
    yield chunk
  }
  if (isAnnotated !== false) yield '#datatype,string,string\r\n#group,true,true\r\n#default,,\r\n'
  yield `,error,reference\r\n,${csvCell(message)},\r\n\r\n`
}

function* influxqlThenError(chunks: Iterable<string>, message: string): Iterable<string> {
  yield* chunks
  yield `${JSON.stringify({ results: [{ statement_id: 0, error: message }] })}\n`
}

/** JSON lines cannot represent an error, so InfluxDB 3 breaks the connection. */
function* sqlThenError(chunks: Iterable<string>, message: string): Iterable<string> {
  yield* chunks
  throw new Error(message)
}

/** A query's response, followed by an error in that query language's format. */
export function withLateError(reply: Reply, kind: RouteKind, message: string): Reply {
  if (reply.status !== 200) return reply
  const chunks = typeof reply.body === 'string' ? [reply.body] : (reply.body ?? [])
  const thenError = kind === 'flux' ? fluxThenError : kind === 'sql' ? sqlThenError : influxqlThenError
  return { ...reply, body: thenError(chunks, message) }
}
