const callbacks = new Set<() => void>()

function runAll(): void {
  for (const callback of [...callbacks]) callback()
}

/** Calls back when the event loop has run dry. One listener serves all writers, and is gone when they are. */
export function watchExit(callback: () => void): void {
  if (callbacks.size === 0) process.on('beforeExit', runAll)
  callbacks.add(callback)
}

export function unwatchExit(callback: () => void): void {
  if (callbacks.delete(callback) && callbacks.size === 0) process.off('beforeExit', runAll)
}
