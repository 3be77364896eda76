import { HttpError, InfluxError, messageOf } from '../../errors.js'
import { isTransient } from '../../http/retry.js'

/** What a failed write says about its points. */
export type WriteFailure =
  /** The same request may succeed later. */
  | { readonly kind: 'transient'; readonly error: InfluxError }
  /** The server would reject any lines, as for a wrong token. */
  | { readonly kind: 'request'; readonly error: InfluxError }
  /** The server permanently rejects some of the lines. */
  | { readonly kind: 'lines'; readonly error: HttpError }
  /** Smaller requests may succeed. */
  | { readonly kind: 'too-large'; readonly error: HttpError }
  /** The request or some of its lines were rejected, with a message that is not recognised. */
  | { readonly kind: 'unclear'; readonly error: HttpError }

/** The prefixes that servers put before the actual cause. */
const MESSAGE_PREFIX =
  /^(?:(?:failure|unexpected error) writing points to database: |write buffer error: |catalog update error: |write failed(?: for shard \d+)?: |engine: )*/

/** A message can quote a user's line, so these patterns match only at its start. The first match counts. */
const MESSAGE_PATTERNS: readonly (readonly [WriteFailure['kind'], RegExp])[] = [
  // InfluxDB 3 gives these the status 400 while it stops, is overloaded or cannot reach its storage.
  ['transient', /^(?:error from (?:wal|persister)|object store error|this service is overloaded)/],
  ['transient', /^partial write: shard \d+ is pending deletion/],
  ['request', /^(?:Adding a new database would exceed|cannot write to (?:soft-deleted|a compactor))/],
  ['request', /^(?:invalid (?:precision|consistency)|failed to deserialize|incoming write was empty)/],
  ['request', /^(?:namespace name|db name|database is required|invalid character in database)/],
  ['lines', /^(?:partial write|unable to parse|field type conflict|no data written)/],
  [
    'lines',
    /^(?:line protocol pars|failed to parse line protocol|parsing failed|errors encountered on line)/,
  ],
]

/** A server's message without the prefixes that only say that the write failed. */
export function causeIn(reason: string): string {
  return reason.replace(MESSAGE_PREFIX, '')
}

function kindOf({ status, code, reason }: HttpError): WriteFailure['kind'] {
  if (status === 413) return 'too-large'
  // Any other 500 comes from a server that is stopping or whose disk is full, and a write is safe to repeat.
  if (status === 500 && code === 'server_error')
    return reason.includes('field type conflict') ? 'lines' : 'transient'
  // Cloud Dedicated reports a partial write with 201.
  if (status === 201) return 'lines'
  if (status !== 400 && status !== 422) return 'request'
  const cause = causeIn(reason)
  return MESSAGE_PATTERNS.find(([, pattern]) => pattern.test(cause))?.[0] ?? 'unclear'
}

/** Classifies any error of a write request, from any server. */
export function classify(thrown: unknown): WriteFailure {
  const error =
    thrown instanceof InfluxError
      ? thrown
      : new InfluxError('connection_failed', messageOf(thrown), { cause: thrown })
  if (isTransient(error)) return { kind: 'transient', error }
  return error instanceof HttpError ? { kind: kindOf(error), error } : { kind: 'request', error }
}

/** A gateway's error page can hold a time or a request id, which differs each time. */
function withoutIds(reason: string): string {
  return reason.replace(/[\w-]+/g, (word) => (/\d/.test(word) ? '' : word))
}

/** Resolves an `unclear` rejection from the outcome of a probe, which is the same request without points. */
export function clarify(
  error: HttpError,
  probe: WriteFailure | undefined,
): Exclude<WriteFailure, { kind: 'unclear' }> {
  if (!probe) return { kind: 'lines', error }
  if (probe.kind === 'transient') return probe
  // InfluxDB 3 also rejects an empty body, but with a different message than it used for the lines.
  const isAboutEmptiness =
    probe.error instanceof HttpError &&
    probe.error.status === 400 &&
    withoutIds(probe.error.reason) !== withoutIds(error.reason)
  return { kind: isAboutEmptiness ? 'lines' : 'request', error }
}
