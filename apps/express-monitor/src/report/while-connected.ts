import type { Response } from 'express'

/** A signal that aborts when the browser disconnects or the response ends, so that no query outlives its request. */
export function whileConnected(response: Response): AbortSignal {
  const controller = new AbortController()
  response.once('close', () => controller.abort())
  return controller.signal
}
