import type { FluxSource, FluxValue } from '@influx-orm/core'
import { withPreamble } from '@influx-orm/core/internal/flux-text'
import { checkKeys, nonEmptyText } from '@influx-orm/core/internal/util'
import type { Schemas } from '../../api/types.js'
import { difference, type Difference } from '../common/difference.js'
import { fluxText, optionalStatus, optionalText } from '../common/input.js'
import type { Status } from '../common/resource.js'
import { toLabel, type Label } from '../labels.js'
import { attachedDifferences, labelNames } from '../links.js'
import { takeOption, taskScript } from './script.js'

export interface Task {
  readonly id: string
  readonly orgID: string
  readonly ownerID: string
  readonly name: string
  readonly description: string
  readonly status: Status
  /** The whole script, with its `option task`. */
  readonly flux: string
  /** A task has either `every` or `cron`. */
  readonly every: string | undefined
  readonly cron: string | undefined
  readonly offset: string | undefined
  readonly labels: readonly Label[]
  /** `undefined` until a run has ended. */
  readonly lastRunStatus: 'success' | 'failed' | 'canceled' | undefined
  readonly lastRunError: string | undefined
  readonly createdAt: Date
}

/** A task whose Flux has its own `option task`. */
export interface TaskScript {
  /** Text, a `flux` template or a pipeline. */
  flux: string | FluxSource
  /**
   * Values that the script reads as `params.name`. They are written as escaped literals, so they cannot inject
   * code.
   */
  params?: Readonly<Record<string, FluxValue>>
  description?: string
  /** A new task is active by default. */
  status?: Status
  /** Labels to attach, by name. Missing ones are created. */
  labels?: readonly string[]
}

/** When a task runs: at an interval such as `'1h'`, or by a cron expression in UTC. */
export type Schedule = { every: string; cron?: never } | { cron: string; every?: never }

/** A task given by name and schedule. Its `option task` is generated. */
export type TaskSpec = TaskScript &
  Schedule & {
    name: string
    /** How long after its scheduled time a run starts. The run's `now()` stays the scheduled time. */
    offset?: string
  }

export type TaskChanges = Partial<TaskSpec>

export function toTask(task: Schemas['Task']): Task {
  const { id, orgID, ownerID, name, status, flux, every, cron, offset, lastRunStatus, lastRunError } = task
  return {
    id,
    orgID,
    ownerID,
    name,
    status,
    flux,
    every,
    cron,
    offset,
    lastRunStatus,
    lastRunError,
    description: task.description ?? '',
    labels: (task.labels ?? []).map(toLabel),
    createdAt: new Date(task.createdAt),
  }
}

export function checkTaskChanges(changes: TaskChanges): void {
  const known = ['name', 'every', 'cron', 'offset', 'flux', 'params', 'description', 'status', 'labels']
  checkKeys(changes, known, 'a task')
  optionalStatus(changes.status)
  optionalText(changes.description, 'description')
  labelNames(changes.labels)
}

export function checkTaskSpec(spec: TaskSpec): void {
  checkTaskChanges(spec)
  nonEmptyText(spec.name, 'name')
  taskScript(spec)
}

/** A task's script with the changes applied. Anything that they omit is kept, including the parameters. */
export function changedScript(task: Task, changes: TaskChanges): string {
  const { name, every, cron, offset, params } = changes
  const isRescheduled = [name, every, cron, offset].some((part) => part !== undefined)
  if (!isRescheduled && changes.flux === undefined && params === undefined) return task.flux

  let flux = fluxText(changes.flux ?? task.flux, 'flux')
  for (const option of ['params', 'task']) {
    const old = takeOption(task.flux, option).option
    if (old !== undefined && takeOption(flux, option).option === undefined)
      flux = withPreamble(flux, [], [old])
  }
  if (!isRescheduled) return taskScript({ flux, params })
  const schedule = every === undefined && cron === undefined ? task : { every, cron }
  return taskScript({
    flux,
    params,
    every: schedule.every,
    cron: schedule.cron,
    name: name ?? task.name,
    offset: offset ?? task.offset,
  })
}

export function taskDifferences(task: Task, spec: TaskSpec): Difference[] {
  return [
    ...difference('flux', task.flux, taskScript(spec)),
    ...difference('description', task.description, spec.description),
    ...difference('status', task.status, spec.status),
    ...attachedDifferences(task.labels, spec.labels),
  ]
}
