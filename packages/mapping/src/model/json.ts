import type { Converter } from './options.js'

/**
 * Keeps a value as JSON in a string field.
 *
 * @example
 * field('string', { convert: json<{ firmware: string }>() })
 */
export function json<Value>(): Converter<Value, string> {
  return { to: (value) => JSON.stringify(value), from: (stored) => JSON.parse(stored) as Value }
}
