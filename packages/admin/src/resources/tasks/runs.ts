import { InfluxError, ValidationError, type CallOptions, type Delay, type Time } from '@influx-orm/core'
import { sleep } from '@influx-orm/core/internal/http'
import { formatRfc3339, toMilliseconds, toRangeBound } from '@influx-orm/core/internal/time'
import { checkKeys, describe, isRecord, wholeNumber } from '@influx-orm/core/internal/util'
import type { Api, Schemas } from '../../api/types.js'
import { CALL_OPTIONS } from '../../context.js'
import { unlessMissing } from '../common/errors.js'
import { optionalDate } from '../common/resource.js'

export interface LogEntry {
  readonly runID: string
  readonly time: Date
  readonly message: string
}

/** One execution of a task. */
export interface Run {
  readonly id: string
  readonly taskID: string
  readonly status: 'scheduled' | 'started' | 'success' | 'failed' | 'canceled'
  /** The script's `now()`. */
  readonly scheduledFor: Date
  readonly startedAt: Date | undefined
  readonly finishedAt: Date | undefined
  /** Why it failed. */
  readonly error: string | undefined
  readonly log: readonly LogEntry[]
}

/** A run, or its two ids. */
export type RunRef = Pick<Run, 'id' | 'taskID'>

export interface RunOptions extends CallOptions {
  /** The script's `now()`, in whole seconds. Defaults to the current time. A run for a later time waits until then. */
  scheduledFor?: Time
}

export interface WaitOptions extends CallOptions {
  /** How long to wait for the run to end. Default 5 minutes. The run is not canceled on timeout. */
  maxWait?: Delay
}

export interface RunFilter extends CallOptions {
  /** Only runs scheduled after this time. A time, or a duration from now such as `'-1d'`. */
  after?: Time
  /** Only runs scheduled before this time. */
  before?: Time
  /** The maximum number of runs, counted from the newest. */
  limit?: number
}

const PAGE_SIZE = 500
/** While the server moves a finished run to its history, the run can be missing, or lack its error. */
const SETTLING_POLLS = 5

export function toLogEntry({ runID, time, message }: Schemas['LogEvent']): LogEntry {
  return { runID, time: new Date(time), message }
}

export function toRun(run: Schemas['Run']): Run {
  const log = (run.log ?? []).map(toLogEntry)
  const end = log.findIndex(({ message }) => message === 'Completed(failed)')
  return {
    id: run.id,
    taskID: run.taskID,
    status: run.status,
    scheduledFor: new Date(run.scheduledFor),
    startedAt: optionalDate(run.startedAt),
    finishedAt: optionalDate(run.finishedAt),
    error: end < 0 ? undefined : log[end + 1]?.message,
    log,
  }
}

export function runPath(run: RunRef): { taskID: string; runID: string } {
  if (isRecord(run)) return { taskID: run.taskID, runID: run.id }
  throw new ValidationError(`Expected a run, or its id and taskID in an object, got ${describe(run)}.`)
}

/** A task's runs, newest first. The server has no cursor for them, so pages are requested by time range. */
export async function readRuns(api: Api, taskID: string, filter: RunFilter): Promise<Run[]> {
  // Without an end, the server leaves out the runs of the current second.
  const { after = 0n, before = '2200-01-01T00:00:00Z', limit, ...options } = filter
  const maxRuns = limit === undefined ? Infinity : wholeNumber(limit, 1, 'limit')
  const afterTime = formatRfc3339(toRangeBound(after, 'after'))
  let beforeTime = formatRfc3339(toRangeBound(before, 'before'))
  const found = new Map<string, Run>()
  for (;;) {
    const query = { afterTime, beforeTime, limit: Math.min(maxRuns, PAGE_SIZE) }
    const { runs } = await api.getTasksIDRuns({ ...options, path: { taskID }, query })
    const known = found.size
    for (const run of runs) found.set(run.id, toRun(run))
    if (runs.length < PAGE_SIZE || found.size === known || found.size >= maxRuns) break
    // Overlap by one second, since several runs can be scheduled for the same time.
    beforeTime = new Date(Date.parse(runs.at(-1)!.scheduledFor) + 1000).toISOString()
  }
  return [...found.values()]
    .sort((a, b) => b.scheduledFor.getTime() - a.scheduledFor.getTime())
    .slice(0, maxRuns)
}

export async function waitForRun(api: Api, ref: RunRef, waitOptions: WaitOptions): Promise<Run> {
  checkKeys(waitOptions, [...CALL_OPTIONS, 'maxWait'], 'the options of wait')
  const { maxWait = '5m', ...options } = waitOptions
  const deadline = performance.now() + toMilliseconds(maxWait, 'maxWait')
  let unsettled = 0
  for (let pause = 25; ; pause = Math.min(pause * 1.5, 1000)) {
    const request = api.getTasksIDRunsID({ ...options, path: runPath(ref) })
    const isLastTry = unsettled >= SETTLING_POLLS
    const response = await (isLastTry ? request : unlessMissing(request))
    const run = response && toRun(response)
    if (run?.status !== 'scheduled' && run?.status !== 'started') {
      if (run && (run.status !== 'failed' || run.error !== undefined || isLastTry)) return run
      unsettled++
    }
    const left = deadline - performance.now()
    if (left <= 0) {
      throw new InfluxError(
        'timeout',
        `The run ${ref.id} did not end within maxWait. It continues unless it is canceled.`,
      )
    }
    await sleep(Math.min(pause, left), options.signal)
  }
}
