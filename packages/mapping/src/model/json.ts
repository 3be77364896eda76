import type { Converter } from './options.js'

/**
 * A converter that stores a value as JSON in a string field.
 *
 * @example
 * ```ts
 * const Device = defineMeasurement('devices', {
 *   info: field('string', { convert: json<{ firmware: string }>() }),
 * })
 * ```
 */
export function json<Value>(): Converter<Value, string> {
  return { to: (value) => JSON.stringify(value), from: (stored) => JSON.parse(stored) as Value }
}
