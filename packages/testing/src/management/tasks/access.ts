import { ApiError } from '../../api-error.js'
import type { ApiRequest } from '../../http/route.js'
import { checkId } from '../../storage/catalog.js'
import { allows } from '../../storage/permissions.js'
import type { Permission, Resource } from '../../storage/state.js'
import { type Task, tasksOf } from './state.js'

export function taskResource({ id, orgID }: Task): Resource {
  return { type: 'tasks', id, orgID }
}

/** The task of a path. The routes of tasks put what they were `doing` before each message. */
export function existingTask({ instance, params }: ApiRequest, doing: string): Task {
  const task = tasksOf(instance).get(checkId(params.id!))
  if (!task) throw new ApiError('not found', `failed to ${doing}: task not found`)
  return task
}

/** As {@link existingTask}. The real server reports a missing permission here as anything but a 401. */
export function permittedTask(request: ApiRequest, action: Permission['action'], doing: string): Task {
  const task = existingTask(request, doing)
  if (allows(request.auth, action, taskResource(task))) return task
  throw new ApiError(
    doing === 'find task' ? 'not found' : 'internal error',
    `failed to ${doing}: unauthorized`,
  )
}
