import { checkKeys, invalid } from '../util/checks.js'
import { AbortError } from '../errors.js'

type Listener = (reason: unknown) => void

// Only one DOM listener is added to each signal, so that many calls can share an app's shutdown signal
// without a MaxListenersExceededWarning.
const listeners = new WeakMap<AbortSignal, Set<Listener>>()

function noop(): void {}

function checkSignal(signal: unknown): void {
  if (typeof (signal as Partial<AbortSignal> | null)?.addEventListener === 'function') return
  throw invalid('signal', 'must be an AbortSignal, such as controller.signal.')
}

/** Checks the options of a call that takes only a signal, before it changes anything. */
export function checkSignalOption(options: { signal?: AbortSignal }, call: string): void {
  checkKeys(options, ['signal'], `the options of ${call}`)
  if (options.signal !== undefined) checkSignal(options.signal)
}

/** Calls the listener when the signal aborts, or now if it already has. Returns a function that unsubscribes. */
export function onAbort(signal: AbortSignal | undefined, listener: Listener): () => void {
  if (signal === undefined) return noop
  checkSignal(signal)
  if (signal.aborted) {
    listener(signal.reason)
    return noop
  }
  const waiting = listeners.get(signal) ?? new Set()
  if (!listeners.has(signal)) {
    listeners.set(signal, waiting)
    signal.addEventListener('abort', () => waiting.forEach((call) => call(signal.reason)), { once: true })
  }
  waiting.add(listener)
  return () => void waiting.delete(listener)
}

/** Stops waiting for shared work when the signal aborts. The work itself continues. */
export async function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  let unsubscribe = noop
  try {
    return await new Promise<T>((resolve, reject) => {
      work.then(resolve, reject)
      unsubscribe = onAbort(signal, (reason) => reject(new AbortError(reason)))
    })
  } finally {
    unsubscribe()
  }
}

/**
 * A signal that aborts when either signal does. `AbortSignal.any` would leak memory with a long-lived signal.
 */
export function eitherSignal(
  own: AbortSignal | undefined,
  other: AbortSignal | undefined,
): { signal: AbortSignal | undefined; unsubscribe?: () => void } {
  if (own === undefined || other === undefined) return { signal: own === undefined ? other : own }
  const both = new AbortController()
  const stops = [own, other].map((signal) => onAbort(signal, (reason) => both.abort(reason)))
  return { signal: both.signal, unsubscribe: () => stops.forEach((stop) => stop()) }
}
