import { HttpError, InfluxError, type ErrorCode } from '@influx-orm/core'

export function hasCode(error: unknown, code: ErrorCode): boolean {
  return error instanceof InfluxError && error.code === code
}

/** A handler for `catch` that ignores errors with these codes. */
export function ignoring(...codes: ErrorCode[]): (error: unknown) => undefined {
  return (error) => {
    if (!codes.some((code) => hasCode(error, code))) throw error
  }
}

/** Turns "not found" into `undefined`. */
export async function unlessMissing<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work
  } catch (error) {
    // A 404 for a missing org, for a missing route or from a proxy is a configuration error, so it is rethrown.
    const isResourceMissing =
      error instanceof HttpError && !/^organization name|^(404|path|not found|<|$)/i.test(error.reason.trim())
    if (isResourceMissing && error.code === 'not_found') return undefined
    throw error
  }
}

/** Whether a request succeeded, rather than failing with "not found". */
export async function wasFound(request: Promise<unknown>): Promise<boolean> {
  return (await unlessMissing(request.then(() => true))) ?? false
}
