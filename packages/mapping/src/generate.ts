let isAllowed = true

/**
 * Compiles a function, or returns `undefined` where the runtime forbids that. V8 reads and writes a property
 * several times faster where its name stands in the code, so each model gets its own accessors. Names enter
 * the source only as numbers, or through {@link member}.
 */
export function generate(parameters: readonly string[], body: string): unknown {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see above
    return isAllowed ? new Function(...parameters, `'use strict'\n${body}`) : undefined
  } catch (error) {
    if (error instanceof SyntaxError) throw error
    isAllowed = false
    return undefined
  }
}

/** Source for a property of `entity`, whose name stays data whatever it holds. */
export function member(property: string): string {
  return `entity[${JSON.stringify(property)}]`
}
