import { getOrCreate } from '@influx-orm/core/internal/util'
import type { ModelDescription } from './description.js'

const given = new WeakMap<ModelDescription, Set<string>>()

/** Emits a process warning once for each model and message. */
export function warnOnce(model: ModelDescription, message: string): void {
  const messages = getOrCreate(given, model, () => new Set())
  if (messages.has(message)) return
  messages.add(message)
  process.emitWarning(message)
}
