import type { HttpError } from '../errors.js'
import { header, httpFailure, type ResponseHeaders } from '../http/failures.js'

/** The HTTP status that corresponds to each gRPC code. Any other code maps to 500. */
const HTTP_STATUS: Readonly<Record<number, number>> = {
  1: 503, // CANCELLED, here by the server or a proxy
  3: 400, // INVALID_ARGUMENT
  4: 504, // DEADLINE_EXCEEDED
  5: 404, // NOT_FOUND
  7: 403, // PERMISSION_DENIED
  8: 429, // RESOURCE_EXHAUSTED
  9: 400, // FAILED_PRECONDITION
  11: 400, // OUT_OF_RANGE
  12: 501, // UNIMPLEMENTED
  14: 503, // UNAVAILABLE
  16: 401, // UNAUTHENTICATED
}

function httpStatus(code: string, message: string): number {
  // InfluxDB 3 Core reports this as an internal error over gRPC, but as 404 over HTTP.
  if (/^Cannot retrieve database:.*database not found/s.test(message)) return 404
  // A query that needs too many resources has the same code as a rate limit, but retrying does not help.
  if (code === '8' && /Resources exhausted|file limit/.test(message)) return 500
  return HTTP_STATUS[Number(code)] ?? 500
}

function decodeMessage(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString())
}

/** Whether these headers or trailers end a call. */
export function hasStatus(headers: ResponseHeaders): boolean {
  return 'grpc-status' in headers
}

/** The error in the status of a call, or `undefined` for success. */
export function statusError(
  route: string,
  headers: ResponseHeaders,
  redact: (text: string) => string,
): HttpError | undefined {
  const code = header(headers, 'grpc-status')!
  if (code === '0') return undefined
  const message = redact(decodeMessage(header(headers, 'grpc-message') ?? ''))
  return httpFailure(
    `${route} (gRPC status ${code})`,
    httpStatus(code, message),
    headers,
    JSON.stringify({ message }),
  )
}
