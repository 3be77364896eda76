import { getOrCreate } from '@influx-orm/core/internal/util'
import { ApiError } from '../api-error.js'
import { compareStrings } from '../go/strings.js'
import { type ApiRequest, type GuardedRoute, json, jsonBody, NO_CONTENT, type Reply } from '../http/route.js'
import { checkId } from '../storage/catalog.js'
import type { Instance } from '../storage/instance.js'
import { authorize } from '../storage/permissions.js'
import type { Permission } from '../storage/state.js'
import { stringEntries } from './resource.js'

/** An org's secrets, by key. */
export function secretsOf(instance: Instance, orgID: string): Map<string, string> {
  const all = instance.extension('secrets', () => new Map<string, Map<string, string>>())
  return getOrCreate(all, orgID, () => new Map<string, string>())
}

function permitted(
  { instance, auth, params }: ApiRequest,
  action: Permission['action'],
): Map<string, string> {
  const orgID = checkId(params.id!)
  authorize(auth, action, { type: 'secrets', orgID })
  return secretsOf(instance, orgID)
}

function list(request: ApiRequest): Reply {
  const secrets = [...permitted(request, 'read').keys()].sort(compareStrings)
  const org = `/api/v2/orgs/${request.params.id!}`
  return json(200, { links: { org, self: `${org}/secrets` }, secrets })
}

function set(request: ApiRequest): Reply {
  const entries = stringEntries(jsonBody(request), 'the body')
  const secrets = permitted(request, 'write')
  for (const [key, value] of entries) secrets.set(key, value)
  return NO_CONTENT
}

function remove(request: ApiRequest): Reply {
  const { key } = request.params
  const keys = key === undefined ? (jsonBody(request).secrets ?? []) : [key]
  if (!Array.isArray(keys))
    throw new ApiError('invalid', 'failed to unmarshal json: secrets must be an array')
  const secrets = permitted(request, 'write')
  for (const name of keys) secrets.delete(String(name))
  return NO_CONTENT
}

const path = '/api/v2/orgs/:id/secrets'

export const secretRoutes: readonly GuardedRoute[] = [
  { method: 'GET', path, handle: list },
  { method: 'PATCH', path, handle: set },
  { method: 'POST', path: `${path}/delete`, handle: remove },
  { method: 'DELETE', path: `${path}/:key`, handle: remove },
]
