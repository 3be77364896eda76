import { HttpError, InfluxError, type ErrorCode } from '@influx-orm/core'

export function hasCode(error: unknown, code: ErrorCode): boolean {
  return error instanceof InfluxError && error.code === code
}

/** A handler for `catch` that lets errors of these codes pass. */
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
    // A missing org, a missing route or a proxy's page is a fault of the configuration, and no answer.
    const isAnswer =
      error instanceof HttpError && !/^organization name|^(404|path|not found|<|$)/i.test(error.reason.trim())
    if (isAnswer && error.code === 'not_found') return undefined
    throw error
  }
}

/** Whether a request found what it is about. */
export async function wasThere(request: Promise<unknown>): Promise<boolean> {
  return (await unlessMissing(request.then(() => true))) ?? false
}
