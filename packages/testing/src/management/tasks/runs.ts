import { formatRfc3339, parseRfc3339 } from '@influx-orm/core/internal/time'
import { ApiError } from '../../api-error.js'
import { type ApiRequest, type GuardedRoute, json, jsonBody, property, type Reply } from '../../http/route.js'
import { checkId } from '../../storage/catalog.js'
import { integer } from '../paging.js'
import { permittedTask } from './access.js'
import { runDueTasks } from './scheduler.js'
import { type Run, type Task, wholeSeconds } from './state.js'

function logJson({ id, executedAt = 0n, log }: Run): object[] {
  return log.map((message) => ({ runID: id, time: formatRfc3339(executedAt), message }))
}

function runJson({ id: taskID }: Task, run: Run): object {
  const task = `/api/v2/tasks/${taskID}`
  const self = `${task}/runs/${run.id}`
  const [executedAt, requestedAt] = [run.executedAt, run.requestedAt].map((time) =>
    time === undefined ? undefined : formatRfc3339(time),
  )
  return {
    links: { logs: `${self}/logs`, retry: `${self}/retry`, self, task },
    id: run.id,
    taskID,
    status: run.status,
    scheduledFor: formatRfc3339(run.scheduledFor),
    startedAt: executedAt,
    finishedAt: executedAt,
    requestedAt,
    log: run.log.length > 0 ? logJson(run) : undefined,
  }
}

function optionalTime(text: string | null | undefined): bigint | undefined {
  const time = text ? parseRfc3339(text) : undefined
  if (time !== undefined || !text) return time
  throw new ApiError('invalid', `failed to decode request: cannot parse "${text}" as an RFC 3339 time`)
}

/** Queued runs first, then the others, newest first. A future run is listed only if `before` is given. */
function runsOf(task: Task, now: bigint, after?: bigint, before?: bigint): Run[] {
  const isWithin = (end: bigint | undefined) => (run: Run) =>
    (after === undefined || run.scheduledFor > after) && (end === undefined || run.scheduledFor < end)
  const history = task.history.filter(
    isWithin(before ?? (after === undefined ? undefined : wholeSeconds(now))),
  )
  history.sort((a, b) => Number(b.scheduledFor - a.scheduledFor))
  return [...task.queue.filter(isWithin(before ?? now)), ...history]
}

function list(request: ApiRequest): Reply {
  const { instance, query, path } = request
  const limit = integer(query, 'limit', 100)
  const [after, before] = [optionalTime(query.get('afterTime')), optionalTime(query.get('beforeTime'))]
  const problem =
    ((limit < 1 || limit > 500) && 'run limit is out of bounds, must be between 1 and 500') ||
    (after !== undefined &&
      before !== undefined &&
      before <= after &&
      'beforeTime must be later than afterTime')
  if (problem) throw new ApiError('invalid', `failed to decode request: ${problem}`)
  const task = permittedTask(request, 'read', 'find runs')
  const runs = runsOf(task, instance.now(), after, before).filter(({ id }) => id > (query.get('after') ?? ''))
  const links = { self: path, task: `/api/v2/tasks/${task.id}` }
  return json(200, { links, runs: runs.slice(0, limit).map((run) => runJson(task, run)) })
}

function runIn(runs: readonly Run[], { params }: ApiRequest, doing: string): Run {
  const run = runs.find(({ id }) => id === checkId(params.runID!))
  if (!run) throw new ApiError('not found', `failed to ${doing}: run not found`)
  return run
}

function read(request: ApiRequest): Reply {
  const task = permittedTask(request, 'read', 'find run')
  return json(200, runJson(task, runIn([...task.queue, ...task.history], request, 'find run')))
}

function logs(request: ApiRequest): Reply {
  const doing = 'find task logs'
  const task = permittedTask(request, 'read', doing)
  const runs = request.params.runID
    ? [runIn([...task.queue, ...task.history], request, doing)]
    : runsOf(task, request.instance.now()).slice(0, 100)
  const events = runs.flatMap(logJson)
  return json(200, { events: events.length > 0 ? events : null })
}

/** The response shows the run as scheduled, as on the real server, although a due run has already finished. */
function enqueue(request: ApiRequest, status: number, doing: string, timeOf: (task: Task) => bigint): Reply {
  const { instance } = request
  const task = permittedTask(request, 'write', doing)
  if (task.status !== 'active') throw new ApiError('invalid', `failed to ${doing}: inactive task`)
  const scheduledFor = wholeSeconds(timeOf(task))
  const run: Run = {
    id: instance.newId(),
    scheduledFor,
    requestedAt: instance.now(),
    status: 'scheduled',
    log: [],
  }
  task.queue.push(run)
  const reply = json(status, runJson(task, run))
  runDueTasks(instance)
  return reply
}

function force(request: ApiRequest): Reply {
  const body = request.body === '' ? {} : jsonBody(request, 'failed to decode request')
  const time = optionalTime(property(body, 'scheduledFor', 'string'))
  return enqueue(request, 201, 'force run', () => time ?? request.instance.now())
}

function retry(request: ApiRequest): Reply {
  const timeOf = (task: Task): bigint =>
    runIn([...task.queue, ...task.history], request, 'retry run').scheduledFor
  return enqueue(request, 200, 'retry run', timeOf)
}

function cancel(request: ApiRequest): Reply {
  runIn(permittedTask(request, 'write', 'cancel run').queue, request, 'cancel run').status = 'canceled'
  return { status: 200 }
}

const task = '/api/v2/tasks/:id'

export const runRoutes: readonly GuardedRoute[] = [
  { method: 'GET', path: `${task}/logs`, handle: logs },
  { method: 'GET', path: `${task}/runs`, handle: list },
  { method: 'POST', path: `${task}/runs`, handle: force },
  { method: 'GET', path: `${task}/runs/:runID`, handle: read },
  { method: 'DELETE', path: `${task}/runs/:runID`, handle: cancel },
  { method: 'GET', path: `${task}/runs/:runID/logs`, handle: logs },
  { method: 'POST', path: `${task}/runs/:runID/retry`, handle: retry },
]
