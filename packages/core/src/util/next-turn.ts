import timers from 'node:timers/promises'

/** Lets the event loop turn. Taken at once, since a test's fake timers would hold a long read or write for ever. */
export const nextTurn: () => Promise<void> = timers.setImmediate
