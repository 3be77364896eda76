const STATUSES = {
  invalid: 400,
  'empty value': 400,
  unauthorized: 401,
  forbidden: 403,
  'not found': 404,
  'method not allowed': 405,
  'request too large': 413,
  conflict: 422,
  'unprocessable entity': 422,
  'too many requests': 429,
  'internal error': 500,
  'not implemented': 501,
  unavailable: 503,
} as const

/** The `code` in InfluxDB's error bodies. */
export type ApiErrorCode = keyof typeof STATUSES

/** The code that InfluxDB sends with a status. */
export function codeOfStatus(status: number): ApiErrorCode {
  const codes = Object.keys(STATUSES) as ApiErrorCode[]
  const fallback = status < 500 ? 'invalid' : 'internal error'
  return status === 422
    ? 'unprocessable entity'
    : (codes.find((code) => STATUSES[code] === status) ?? fallback)
}

/** An InfluxDB error response. When a route throws it, it is sent to the client. */
export class ApiError extends Error {
  constructor(
    readonly code: ApiErrorCode,
    message: string,
    readonly status: number = STATUSES[code],
  ) {
    super(message)
  }
}

/** Status 501: the real server supports this, but the fake does not and will not guess. */
export class NotSupported extends ApiError {
  /** `feature` completes the sentence "The fake InfluxDB does not support …". */
  constructor(readonly feature: string) {
    super('not implemented', `The fake InfluxDB does not support ${feature}.`)
  }
}

/** Whether the real server would return this error too. */
export function isServerError(error: unknown): error is ApiError {
  return error instanceof ApiError && !(error instanceof NotSupported)
}

/** Prefixes the message of a server error with its context. Any other error is returned unchanged. */
export function within(context: string, error: unknown, code?: ApiErrorCode): unknown {
  return isServerError(error) ? new ApiError(code ?? error.code, `${context}: ${error.message}`) : error
}

export function during<T>(context: string, action: () => T, code?: ApiErrorCode): T {
  try {
    return action()
  } catch (error) {
    throw within(context, error, code)
  }
}
