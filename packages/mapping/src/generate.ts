let isAllowed = true

/**
 * Compiles a function, or returns `undefined` if the runtime forbids that. V8 accesses a property several
 * times faster if its name is a constant in the code, so each model gets its own accessors. To prevent code
 * injection, only numbers and the output of {@link member} may be interpolated into the source.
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

/** Source code that accesses a property of `entity`. The name is escaped, so any name is safe. */
export function member(property: string): string {
  return `entity[${JSON.stringify(property)}]`
}
