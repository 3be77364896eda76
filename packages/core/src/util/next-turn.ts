import timers from 'node:timers/promises'

/**
 * Yields to the event loop. Captured at import, since a test's fake timers would otherwise stall a long read
 * or write.
 */
export const nextTurn: () => Promise<void> = timers.setImmediate
