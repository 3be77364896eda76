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

/** The code that InfluxDB gives with a status. */
export function codeOfStatus(status: number): ApiErrorCode {
  const codes = Object.keys(STATUSES) as ApiErrorCode[]
  const fallback = status < 500 ? 'invalid' : 'internal error'
  return status === 422
    ? 'unprocessable entity'
    : (codes.find((code) => STATUSES[code] === status) ?? fallback)
}

/** An error answer of InfluxDB's. Thrown in a route, it becomes the response. */
export class ApiError extends Error {
  constructor(
    readonly code: ApiErrorCode,
    message: string,
    readonly status: number = STATUSES[code],
  ) {
    super(message)
  }
}

/** Status 501: the real server would answer, and the fake will not guess how. */
export class NotSupported extends ApiError {
  /** `feature` completes the sentence "The fake InfluxDB does not support …". */
  constructor(readonly feature: string) {
    super('not implemented', `The fake InfluxDB does not support ${feature}.`)
  }
}

/** Whether the real server would give this error too. */
export function isServerError(error: unknown): error is ApiError {
  return error instanceof ApiError && !(error instanceof NotSupported)
}

/** An error of the server's, with what it was doing put before its message. Any other error is left as it is. */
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
