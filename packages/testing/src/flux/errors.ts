import { ApiError, NotSupported } from '../api-error.js'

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
