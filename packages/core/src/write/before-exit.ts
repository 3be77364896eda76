const callbacks = new Set<() => void>()

function runAll(): void {
  for (const callback of [...callbacks]) callback()
}

/**
 * Calls back when the event loop is empty. All writers share one listener, which is removed with the last of
 * them.
 */
export function watchExit(callback: () => void): void {
  if (callbacks.size === 0) process.on('beforeExit', runAll)
  callbacks.add(callback)
}

export function unwatchExit(callback: () => void): void {
  if (callbacks.delete(callback) && callbacks.size === 0) process.off('beforeExit', runAll)
}
