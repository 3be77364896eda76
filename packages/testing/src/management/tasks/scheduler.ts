import { addDuration } from '@influx-orm/core/internal/time'
import { isServerError, NotSupported } from '../../api-error.js'
import { quote } from '../../go/strings.js'
import { SECOND, YEAR_ONE } from '../../go/time.js'
import type { Instance } from '../../storage/instance.js'
import { actingAs } from '../../storage/permissions.js'
import { parseCron } from './cron.js'
import { scriptOf } from './program.js'
import { type Run, type Task, type TaskOptions, tasksOf, wholeSeconds } from './state.js'

/** How many runs of one task the fake catches up on when its clock jumps. */
const MAX_CATCH_UP = 10_000
/** As long as the bucket `_tasks` keeps them. */
const HISTORY = 3n * 86_400n * SECOND

/** The latest time of an interval's grid that is not after `time`. A cron schedule needs no grid. */
export function alignedCursor({ every }: TaskOptions, time: bigint): bigint {
  if (!every) return wholeSeconds(time)
  return time - ((time - YEAR_ONE) % (addDuration(time, every.length) - time))
}

function nextTime({ options: { every, cron = '' }, cursor }: Task): bigint | undefined {
  if (every) return addDuration(cursor, every.length)
  const next = parseCron(cron)(Number(cursor / SECOND))
  return next === undefined ? undefined : BigInt(next) * SECOND
}

/** Runs the script with its owner's permissions, and returns why it failed. */
function failureOf(instance: Instance, { program, orgID, ownerID }: Task, now: bigint): string | undefined {
  if ('error' in program) return `error exhausting result iterator: ${program.error}`
  try {
    const results = scriptOf(program.file).run({
      instance,
      orgID,
      auth: actingAs(instance.state, ownerID, orgID),
      now,
    })
    const error = results.find((result) => result.error)?.error
    return error && `could not execute task run: ${error.message}`
  } catch (error) {
    if (isServerError(error)) return `error exhausting result iterator: ${error.message}`
    const reason = error instanceof NotSupported ? error : new NotSupported(`this script: ${String(error)}`)
    return reason.message
  }
}

function finish(instance: Instance, task: Task, run: Run, error: string | undefined): void {
  const now = instance.now()
  run.status = error === undefined ? 'success' : 'failed'
  run.executedAt = now
  run.log = [`Started task from script: ${quote(task.flux)}`, `Completed(${run.status})`]
  if (error !== undefined) run.log.push(error)
  if (error?.includes('could not find bucket')) {
    run.log.push(`Task encountered unrecoverable error, requires admin action: ${error}`)
  }
  task.lastRun = { status: run.status, error }
  if (run.scheduledFor > task.latestCompleted) task.latestCompleted = run.scheduledFor
  task.queue = task.queue.filter((queued) => queued !== run)
  task.history.push(run)
  while (task.history[0]!.executedAt! < now - HISTORY) task.history.shift()
}

interface Due {
  readonly task: Task
  readonly at: bigint
  readonly run: Run
}

function scheduledRun(instance: Instance, scheduledFor: bigint): Run {
  return { id: instance.newId(), scheduledFor, status: 'scheduled', log: [] }
}

/** The scheduled runs that are due, and whether there were too many. Advances the task's cursor. */
function takeScheduled(instance: Instance, task: Task, now: bigint): { due: Due[]; isCut: boolean } {
  const { offset } = task.options
  const due: Due[] = []
  // The clock was set back.
  if (task.cursor + (offset < 0n ? offset : 0n) > now) task.cursor = alignedCursor(task.options, now)
  for (let time = nextTime(task); time !== undefined && time + offset <= now; time = nextTime(task)) {
    if (due.length === MAX_CATCH_UP) {
      task.cursor = alignedCursor(task.options, now - offset)
      return { due, isCut: true }
    }
    due.push({ task, at: time + offset, run: scheduledRun(instance, time) })
    task.cursor = time
  }
  return { due, isCut: false }
}

/** Executes what is due, in the order of time and with the clock at that time, so that one task can feed another. */
export function runDueTasks(instance: Instance): void {
  const tasks = tasksOf(instance)
  if (tasks.size === 0) return
  const now = instance.now()
  const all: Due[] = []
  const cut: Task[] = []
  for (const task of tasks.values()) {
    for (const run of task.queue) {
      const at = run.requestedAt! > run.scheduledFor ? run.requestedAt! : run.scheduledFor
      if (run.status === 'scheduled' && run.scheduledFor <= now) all.push({ task, at, run })
    }
    if (task.status !== 'active') continue
    const { due, isCut } = takeScheduled(instance, task, now)
    all.push(...due)
    if (isCut) cut.push(task)
  }

  const { frozenAt } = instance
  for (const { task, at, run } of all.sort((a, b) => Number(a.at - b.at))) {
    instance.frozenAt = at
    finish(instance, task, run, failureOf(instance, task, run.scheduledFor))
  }
  instance.frozenAt = frozenAt
  const { message } = new NotSupported(`more than ${MAX_CATCH_UP} runs of a task in one move of its clock`)
  for (const task of cut) finish(instance, task, scheduledRun(instance, task.cursor), message)
}
