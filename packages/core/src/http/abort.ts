import { checkKeys, invalid } from '../util/checks.js'
import { AbortError } from '../errors.js'

type Listener = (reason: unknown) => void

// One listener for each signal, so that an app's shutdown signal can serve any number of calls without a warning.
const listeners = new WeakMap<AbortSignal, Set<Listener>>()

function nothing(): void {}

function checkSignal(signal: unknown): void {
  if (typeof (signal as Partial<AbortSignal> | null)?.addEventListener === 'function') return
  throw invalid('signal', 'must be an AbortSignal, such as controller.signal.')
}

/** Checks the options of a call that takes only a signal, before it changes anything. */
export function checkSignalOption(options: { signal?: AbortSignal }, call: string): void {
  checkKeys(options, ['signal'], `the options of ${call}`)
  if (options.signal !== undefined) checkSignal(options.signal)
}

/** Calls the listener when the signal aborts, or now if it has. Returns a function that stops listening. */
export function onAbort(signal: AbortSignal | undefined, listener: Listener): () => void {
  if (signal === undefined) return nothing
  checkSignal(signal)
  if (signal.aborted) {
    listener(signal.reason)
    return nothing
  }
  const waiting = listeners.get(signal) ?? new Set()
  if (!listeners.has(signal)) {
    listeners.set(signal, waiting)
    signal.addEventListener('abort', () => waiting.forEach((call) => call(signal.reason)), { once: true })
  }
  waiting.add(listener)
  return () => void waiting.delete(listener)
}

/** Stops waiting for shared work when the signal aborts. The work itself goes on. */
export async function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  let forget = nothing
  try {
    return await new Promise<T>((resolve, reject) => {
      work.then(resolve, reject)
      forget = onAbort(signal, (reason) => reject(new AbortError(reason)))
    })
  } finally {
    forget()
  }
}

/** A signal that aborts with either. `AbortSignal.any` would keep a long-lived signal's followers in memory. */
export function either(
  own: AbortSignal | undefined,
  other: AbortSignal | undefined,
): { signal: AbortSignal | undefined; forget?: () => void } {
  if (own === undefined || other === undefined) return { signal: own === undefined ? other : own }
  const both = new AbortController()
  const stops = [own, other].map((signal) => onAbort(signal, (reason) => both.abort(reason)))
  return { signal: both.signal, forget: () => stops.forEach((stop) => stop()) }
}
