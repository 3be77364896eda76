import { formatRfc3339 } from '@influx-orm/core/internal/time'
import { ApiError, within } from '../../api-error.js'
import { formatGoDuration } from '../../go/duration.js'
import {
  type ApiRequest,
  type GuardedRoute,
  json,
  jsonBody,
  NO_CONTENT,
  property,
  type Reply,
} from '../../http/route.js'
import { checkId, orgById, orgByName } from '../../storage/catalog.js'
import { allows } from '../../storage/permissions.js'
import type { Org } from '../../storage/state.js'
import { labelingRoutes, labelsOn } from '../labels.js'
import { orgFilter } from '../orgs.js'
import { integer } from '../paging.js'
import { type Body, type Locate, resourceRoutes, type Status, statusOf } from '../resource.js'
import { dropRoles, roleRoutes } from '../roles.js'
import { existingTask, permittedTask, taskResource } from './access.js'
import { editOptions, readOptions } from './options.js'
import { compileProgram } from './program.js'
import { alignedCursor } from './scheduler.js'
import { type Task, tasksOf, wholeSeconds } from './state.js'

const UNDECODABLE = 'failed to decode request'

function taskJson(request: ApiRequest, task: Task): object {
  const { id, orgID, org, ownerID, status, flux, options, updatedAt } = task
  const self = `/api/v2/tasks/${id}`
  const parts = ['labels', 'logs', 'members', 'owners', 'runs'].map(
    (part) => [part, `${self}/${part}`] as const,
  )
  return {
    links: { ...Object.fromEntries(parts), self },
    labels: labelsOn(request, id),
    id,
    orgID,
    org,
    ownerID,
    name: options.name,
    status,
    flux,
    cron: options.cron,
    description: task.description || undefined,
    every: options.every?.text,
    offset:
      options.offset === 0n ? undefined : formatGoDuration(options.offset).replace(/(?<=[hm])0[ms]/g, ''),
    latestCompleted: formatRfc3339(task.latestCompleted),
    lastRunStatus: task.lastRun?.status,
    lastRunError: task.lastRun?.error,
    createdAt: formatRfc3339(task.createdAt),
    updatedAt: updatedAt === undefined ? undefined : formatRfc3339(updatedAt),
  }
}

function taskStatus(body: Body): Status | undefined {
  return statusOf(body, (status) => `${UNDECODABLE}: invalid task status: "${status}"`)
}

function list(request: ApiRequest): Reply {
  const { instance, auth, query, path } = request
  const limit = integer(query, 'limit', 100)
  if (limit < 1 || limit > 500)
    throw new ApiError('invalid', `${UNDECODABLE}: limit must be between 1 and 500`)
  const orgID = query.get('orgID') || orgFilter(request)?.id
  const [name, status, after] = [query.get('name'), query.get('status'), query.get('after')]
  // Without a filter, the list is of the caller's own tasks.
  const ownerID = query.get('user') || (orgID ? undefined : auth.userID)
  const tasks = [...tasksOf(instance).values()]
    .filter((task) => (!orgID || task.orgID === orgID) && (!ownerID || task.ownerID === ownerID))
    .filter((task) => (!name || task.options.name === name) && (!status || task.status === status))
    .filter(({ id }) => !after || id > checkId(after))
    .slice(0, limit)
    .filter((task) => allows(auth, 'read', taskResource(task)))

  const link = (from: string | null): string => {
    const filter = {
      after: from,
      limit: String(limit),
      org: query.get('org'),
      orgID,
      user: query.get('user'),
    }
    const given = Object.entries(filter).filter((entry): entry is [string, string] => Boolean(entry[1]))
    return `${path}?${new URLSearchParams(given).toString()}`
  }
  const links = { self: link(after), next: tasks.length < limit ? undefined : link(tasks.at(-1)!.id) }
  const brief =
    query.get('type') === 'basic' ? { flux: '', org: '', createdAt: undefined, updatedAt: undefined } : {}
  return json(200, { links, tasks: tasks.map((task) => ({ ...taskJson(request, task), ...brief })) })
}

function orgOf({ instance }: ApiRequest, body: Body): Org {
  const [id, name] = [property(body, 'orgID', 'string'), property(body, 'org', 'string')]
  if (!id && !name) throw new ApiError('invalid', `${UNDECODABLE}: missing orgID and org`)
  try {
    return id ? orgById(instance, id) : orgByName(instance, name!)
  } catch (error) {
    throw within('could not identify organization', error)
  }
}

async function create(request: ApiRequest): Promise<Reply> {
  const { instance, auth } = request
  const body = jsonBody(request, UNDECODABLE)
  const flux = property(body, 'flux', 'string')
  if (!flux) throw new ApiError('invalid', `${UNDECODABLE}: missing flux`)
  const [status = 'active', org] = [taskStatus(body), orgOf(request, body)]
  if (!allows(auth, 'write', { type: 'tasks', orgID: org.id })) {
    throw new ApiError('internal error', 'failed to create task: unauthorized')
  }
  const options = await readOptions(flux)
  const program = await compileProgram(flux)
  const createdAt = wholeSeconds(instance.now())
  const task: Task = {
    id: instance.newId(),
    orgID: org.id,
    org: org.name,
    ownerID: auth.userID,
    flux,
    program,
    options,
    status,
    createdAt,
    latestCompleted: createdAt,
    cursor: alignedCursor(options, createdAt),
    queue: [],
    history: [],
    description: property(body, 'description', 'string') ?? '',
  }
  tasksOf(instance).set(task.id, task)
  return json(201, taskJson(request, task))
}

async function update(request: ApiRequest): Promise<Reply> {
  const body = jsonBody(request, UNDECODABLE)
  const text = (name: string): string | undefined => property(body, name, 'string')
  const edits = { name: text('name'), every: text('every'), cron: text('cron'), offset: text('offset') }
  const status = taskStatus(body)
  if (text('flux') === undefined && !status && !Object.values(edits).some(Boolean)) {
    throw new ApiError('invalid', `${UNDECODABLE}: cannot update task without content`)
  }
  const task = permittedTask(request, 'write', 'update task')
  try {
    const flux = await editOptions(text('flux') || task.flux, edits)
    const options = await readOptions(flux)
    const program = await compileProgram(flux)
    Object.assign(task, { flux, program, options, description: text('description') ?? task.description })
  } catch (error) {
    throw within('failed to update task', error)
  }
  const now = wholeSeconds(request.instance.now())
  // Runs missed while the task was inactive are skipped.
  if (status === 'active' && task.status !== 'active') task.cursor = task.latestCompleted = now
  Object.assign(task, { status: status ?? task.status, updatedAt: now })
  task.cursor = alignedCursor(task.options, task.cursor)
  return json(200, taskJson(request, task))
}

function remove(request: ApiRequest): Reply {
  const { id } = permittedTask(request, 'write', 'delete task')
  tasksOf(request.instance).delete(id)
  dropRoles(request.instance, id)
  return NO_CONTENT
}

const read = (request: ApiRequest): Reply =>
  json(200, taskJson(request, permittedTask(request, 'read', 'find task')))

const locate: Locate = (request) => taskResource(existingTask(request, 'find task'))

export const taskRoutes: readonly GuardedRoute[] = [
  ...resourceRoutes('tasks', { list, create, read, update, remove }),
  ...labelingRoutes('tasks', locate),
  ...roleRoutes('tasks', locate),
]
