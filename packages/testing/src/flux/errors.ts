import { ApiError, type ApiErrorCode, NotSupported } from '../api-error.js'

export function invalid(message: string): ApiError {
  return new ApiError('invalid', message)
}

export function internal(message: string): ApiError {
  return new ApiError('internal error', message)
}

/** `feature` completes the sentence "The fake InfluxDB does not support …". */
export function unsupported(feature: string): ApiError {
  return new NotSupported(feature)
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
