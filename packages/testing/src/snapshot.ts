import { describe, invalid } from '@influx-orm/core/internal/util'
import type { Instance } from './storage/instance.js'

declare const SNAPSHOT: unique symbol

/** A copy of a fake's state and clock. It can be restored many times, including into another fake. */
export interface Snapshot {
  readonly [SNAPSHOT]: true
}

const contents = new WeakMap<Snapshot, Pick<Instance, 'state' | 'frozenAt' | 'lastId'>>()

export function takeSnapshot({ state, frozenAt, lastId }: Instance): Snapshot {
  const snapshot = Object.freeze({}) as Snapshot
  contents.set(snapshot, structuredClone({ state, frozenAt, lastId }))
  return snapshot
}

export function restoreSnapshot(instance: Instance, snapshot: Snapshot): void {
  const content = contents.get(snapshot)
  if (!content) throw invalid('snapshot', `must come from fake.snapshot(), got ${describe(snapshot)}.`)
  // Lists are paged by id, so new ids must follow those of another fake's snapshot too.
  const lastId = content.lastId > instance.lastId ? content.lastId : instance.lastId
  Object.assign(instance, structuredClone(content), { lastId })
}
