import { QueryError, type CallOptions } from '@influx-orm/core'
import { formatRfc3339, toMilliseconds, toNanoseconds } from '@influx-orm/core/internal/time'
import { checkKeys, excerpt, nonEmptyText } from '@influx-orm/core/internal/util'
import { CALL_OPTIONS } from '../../context.js'
import type { User } from '../access/users.js'
import { Collection } from '../common/collection.js'
import { unlessMissing, wasFound } from '../common/errors.js'
import { allPages, listing, type Listing } from '../common/listing.js'
import type { Ref } from '../common/resource.js'
import type { Label } from '../labels.js'
import { labelLinks, labelNames, userLinks, withLabels, type LinkOwner, type Links } from '../links.js'
import {
  readRuns,
  runPath,
  toLogEntry,
  toRun,
  waitForRun,
  type LogEntry,
  type Run,
  type RunFilter,
  type RunOptions,
  type RunRef,
  type WaitOptions,
} from './runs.js'
import { taskScript } from './script.js'
import {
  changedScript,
  checkTaskChanges,
  checkTaskSpec,
  taskDifferences,
  toTask,
  type Task,
  type TaskChanges,
  type TaskScript,
  type TaskSpec,
} from './task.js'

/** The tasks of an org: Flux scripts that the server runs on a schedule. */
export class Tasks extends Collection<Task> {
  protected readonly kind = 'task'

  /** Creates a task. The server allows duplicate names, so use `ensure` to avoid them. */
  async create(spec: TaskSpec | TaskScript, options: CallOptions = {}): Promise<Task> {
    checkTaskChanges(spec)
    const { description, status } = spec
    const body = { flux: taskScript(spec), description, status, ...(await this.context.scope(options)) }
    const task = toTask(await this.context.api.postTasks({ ...options, body }))
    return withLabels(this.#linkOwner(task), task, spec.labels, options)
  }

  /**
   * Creates the task if it is missing, and otherwise updates it to match the spec. Safe to call from several
   * services at once. A paused task stays paused unless the spec has a `status`.
   *
   * @example
   * ```ts
   * await admin.tasks.ensure({
   *   name: 'archive',
   *   every: '1h',
   *   flux: 'from(bucket: "raw") |> range(start: -task.every) |> to(bucket: "archive")',
   * })
   * ```
   */
  async ensure(spec: TaskSpec, options: CallOptions = {}): Promise<Task> {
    checkTaskSpec(spec)
    const { description, status, labels } = spec
    const task = await this.findOrCreate(
      spec.name,
      () => this.create({ ...spec, labels: [] }, options),
      options,
    )
    if (taskDifferences(task, spec).length === 0) return task
    return this.#patch(task, taskScript(spec), { description, status, labels }, options)
  }

  /**
   * Changes what is given, and keeps the rest.
   *
   * @example
   * ```ts
   * await admin.tasks.update('archive', { every: '30m' })
   * ```
   */
  async update(ref: Ref, changes: TaskChanges, options: CallOptions = {}): Promise<Task> {
    checkTaskChanges(changes)
    const task = await this.get(ref, options)
    return this.#patch(task, changedScript(task, changes), changes, options)
  }

  /**
   * Creates a task like another, with its status and labels, under a new name.
   *
   * @example
   * ```ts
   * await admin.tasks.clone('archive', { name: 'archive daily', every: '1d' })
   * ```
   */
  async clone(ref: Ref, changes: TaskChanges & { name: string }, options: CallOptions = {}): Promise<Task> {
    checkTaskChanges(changes)
    nonEmptyText(changes.name, 'name')
    const task = await this.get(ref, options)
    const { description = task.description, status = task.status } = changes
    const labels = [...task.labels.map(({ name }) => name), ...labelNames(changes.labels)]
    return this.create({ flux: changedScript(task, changes), description, status, labels }, options)
  }

  /** Resumes a paused task. */
  activate(task: Ref, options: CallOptions = {}): Promise<Task> {
    return this.update(task, { status: 'active' }, options)
  }

  /**
   * Pauses a task.
   *
   * @example
   * ```ts
   * await admin.tasks.deactivate('archive')
   * ```
   */
  deactivate(task: Ref, options: CallOptions = {}): Promise<Task> {
    return this.update(task, { status: 'inactive' }, options)
  }

  /**
   * Queues a run of an active task, and returns at once.
   *
   * @example
   * ```ts
   * const run = await admin.tasks.run('archive')
   * const { status } = await admin.tasks.wait(run, { maxWait: '1m' })
   * ```
   */
  async run(task: Ref, runOptions: RunOptions = {}): Promise<Run> {
    checkKeys(runOptions, [...CALL_OPTIONS, 'scheduledFor'], 'the options of run')
    const { scheduledFor: time, ...options } = runOptions
    const scheduledFor = time === undefined ? undefined : formatRfc3339(toNanoseconds(time, 'scheduledFor'))
    const path = { taskID: (await this.get(task, options)).id }
    return toRun(await this.context.api.postTasksIDRuns({ ...options, path, body: { scheduledFor } }))
  }

  /** Resolves when a run has ended, whatever its status. */
  wait(run: RunRef, options: WaitOptions = {}): Promise<Run> {
    return waitForRun(this.context.api, run, options)
  }

  /**
   * Runs a task and waits. Throws a `QueryError` with the server's reason if the run does not succeed.
   *
   * @example
   * ```ts
   * await admin.tasks.runAndWait('archive', { scheduledFor: '2024-03-10T12:00:00Z' })
   * ```
   */
  async runAndWait(task: Ref, options: RunOptions & WaitOptions = {}): Promise<Run> {
    checkKeys(options, [...CALL_OPTIONS, 'scheduledFor', 'maxWait'], 'the options of runAndWait')
    const { scheduledFor, maxWait: limit, ...call } = options
    const maxWait = limit === undefined ? undefined : toMilliseconds(limit, 'maxWait')
    const run = await this.wait(await this.run(task, { ...call, scheduledFor }), { ...call, maxWait })
    if (run.status === 'success') return run
    const outcome =
      run.status === 'failed' ? `failed: ${run.error ?? 'its log gives no reason.'}` : 'was canceled.'
    throw new QueryError(
      `The run ${run.id} of the task ${excerpt(typeof task === 'string' ? task : task.id)} ${outcome}`,
    )
  }

  /**
   * The runs that the server still has, newest first. It keeps them for three days.
   *
   * @example
   * ```ts
   * for await (const run of admin.tasks.runs('archive', { after: '-1d' })) {
   *   if (run.status === 'failed') await admin.tasks.retry(run)
   * }
   * ```
   */
  runs(task: Ref, filter: RunFilter = {}): Listing<Run> {
    return listing(async () => {
      checkKeys(filter, [...CALL_OPTIONS, 'after', 'before', 'limit'], 'the options of runs')
      const { id } = await this.get(task, { signal: filter.signal, timeout: filter.timeout })
      return readRuns(this.context.api, id, filter)
    })
  }

  /** The current state of a run, or `undefined` if it does not exist. */
  async findRun(run: RunRef, options: CallOptions = {}): Promise<Run | undefined> {
    const found = await unlessMissing(this.context.api.getTasksIDRunsID({ ...options, path: runPath(run) }))
    return found && toRun(found)
  }

  /**
   * The log entries of a task's latest 100 runs, oldest first. A run has its own in `log`.
   *
   * @example
   * ```ts
   * for await (const { time, message } of admin.tasks.logs('archive')) console.log(time, message)
   * ```
   */
  logs(task: Ref, options: CallOptions = {}): Listing<LogEntry> {
    return listing(async () => {
      const path = { taskID: (await this.get(task, options)).id }
      const { events } = await this.context.api.getTasksIDLogs({ ...options, path })
      return (events ?? []).map(toLogEntry).sort((a, b) => a.time.getTime() - b.time.getTime())
    })
  }

  /** Queues a new run for the same time as an earlier one. */
  async retry(run: RunRef, options: CallOptions = {}): Promise<Run> {
    return toRun(await this.context.api.postTasksIDRunsIDRetry({ ...options, path: runPath(run), body: {} }))
  }

  /** Cancels a run. Returns `false` if it had already ended. */
  async cancel(run: RunRef, options: CallOptions = {}): Promise<boolean> {
    return wasFound(this.context.api.deleteTasksIDRunsID({ ...options, path: runPath(run) }))
  }

  /** The labels attached to a task. */
  labels(task: Ref): Links<Label> {
    return labelLinks(this.#linkOwner(task))
  }

  /** The members of a task. */
  members(task: Ref): Links<User> {
    return userLinks(this.#linkOwner(task), 'members')
  }

  /** The owners of a task. */
  owners(task: Ref): Links<User> {
    return userLinks(this.#linkOwner(task), 'owners')
  }

  protected all(options: CallOptions): Promise<Task[]> {
    return this.#where({}, options)
  }

  protected named(name: string, options: CallOptions): Promise<Task[]> {
    return this.#where({ name }, options)
  }

  protected async byId(taskID: string, options: CallOptions): Promise<Task> {
    return toTask(await this.context.api.getTasksID({ ...options, path: { taskID } }))
  }

  protected remove({ id }: Task, options: CallOptions): Promise<unknown> {
    return this.context.api.deleteTasksID({ ...options, path: { taskID: id } })
  }

  async #where(filter: { name?: string }, options: CallOptions): Promise<Task[]> {
    const orgID = await this.context.orgID(options)
    return allPages<Task>(async ({ limit }, last) => {
      const query = { ...filter, orgID, limit, after: last?.id }
      return (await this.context.api.getTasks({ ...options, query })).tasks.map(toTask)
    })
  }

  async #patch(task: Task, flux: string, changes: TaskChanges, options: CallOptions): Promise<Task> {
    const { description, status, labels } = changes
    // The server rejects an update of the description alone, so the script is always sent too.
    const body = { flux, description, status }
    const updated = toTask(
      await this.context.api.patchTasksID({ ...options, path: { taskID: task.id }, body }),
    )
    return withLabels(this.#linkOwner(task), updated, labels, options)
  }

  #linkOwner(task: Ref): LinkOwner {
    return { context: this.context, route: 'tasks', get: (options) => this.get(task, options) }
  }
}
