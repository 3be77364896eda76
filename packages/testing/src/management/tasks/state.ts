import { type DurationParts, floorDiv } from '@influx-orm/core/internal/time'
import { SECOND } from '../../go/time.js'
import type { Instance } from '../../storage/instance.js'
import type { Status } from '../resource.js'
import type { Program } from './program.js'

/** What a script's `option task` says. */
export interface TaskOptions {
  readonly name: string
  /** As it was written, and its length. A task has either this or `cron`. */
  readonly every?: { readonly text: string; readonly length: DurationParts }
  readonly cron?: string
  readonly offset: bigint
}

export interface Run {
  readonly id: string
  readonly scheduledFor: bigint
  /** Set only on a manually requested run. */
  readonly requestedAt?: bigint
  status: 'scheduled' | 'success' | 'failed' | 'canceled'
  /** A run takes no time on the fake's clock. */
  executedAt?: bigint
  log: string[]
}

export interface Task {
  readonly id: string
  readonly orgID: string
  readonly org: string
  readonly ownerID: string
  readonly createdAt: bigint
  updatedAt?: bigint
  flux: string
  program: Program
  options: TaskOptions
  description: string
  status: Status
  /** The next run is the schedule's first time after this. */
  cursor: bigint
  latestCompleted: bigint
  lastRun?: { readonly status: Run['status']; readonly error: string | undefined }
  /** The runs that have not been executed: those that wait, and those that were canceled. */
  queue: Run[]
  history: Run[]
}

export function tasksOf(instance: Instance): Map<string, Task> {
  return instance.extension('tasks', () => new Map<string, Task>())
}

export function wholeSeconds(time: bigint): bigint {
  return floorDiv(time, SECOND) * SECOND
}
