import { messageOf } from '../errors.js'

/**
 * Calls a user's hook or logger. If it throws or rejects, a process warning is emitted and the work
 * continues.
 */
export function callHook<Event>(
  name: string,
  hook: ((event: Event) => unknown) | undefined,
  event: Event,
): void {
  if (!hook) return
  const warn = (error: unknown): void =>
    process.emitWarning(`influx-orm: ${name} failed: ${messageOf(error)}`)
  try {
    const result = hook(event)
    if (typeof result === 'object') Promise.resolve(result).catch(warn)
  } catch (error) {
    warn(error)
  }
}
