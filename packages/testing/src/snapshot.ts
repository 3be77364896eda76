import { describe, invalid } from '@influx-orm/core/internal'
import type { Instance } from './storage/instance.js'

declare const SNAPSHOT: unique symbol

/** All that a fake held at one moment, and its clock. It can be restored many times, also into another fake. */
export interface Snapshot {
  readonly [SNAPSHOT]: true
}

const contents = new WeakMap<Snapshot, Pick<Instance, 'state' | 'frozenAt'>>()

export function takeSnapshot({ state, frozenAt }: Instance): Snapshot {
  const snapshot = Object.freeze({}) as Snapshot
  contents.set(snapshot, structuredClone({ state, frozenAt }))
  return snapshot
}

export function restoreSnapshot(instance: Instance, snapshot: Snapshot): void {
  const content = contents.get(snapshot)
  if (!content) throw invalid('snapshot', `must come from fake.snapshot(), got ${describe(snapshot)}.`)
  Object.assign(instance, structuredClone(content))
}
