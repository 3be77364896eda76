import { isRecord } from '@influx-orm/core/internal/util'
import { ApiError } from '../api-error.js'
import { type ApiRequest, type GuardedRoute, property } from '../http/route.js'
import type { Resource } from '../storage/state.js'

export type Body = Record<string, unknown>
export type Status = 'active' | 'inactive'

export const UNKNOWN_STATUS = 'invalid status: must be active or inactive'

/** Finds the resource that a path's `:id` names, or throws the 404. */
export type Locate = (request: ApiRequest) => Resource

type Handlers = Record<'list' | 'create' | 'read' | 'update' | 'remove', GuardedRoute['handle']>

/** The five routes that every kind of resource has. */
export function resourceRoutes(
  name: string,
  { list, create, read, update, remove }: Handlers,
): GuardedRoute[] {
  const [all, one] = [`/api/v2/${name}`, `/api/v2/${name}/:id`]
  return [
    { method: 'GET', path: all, handle: list },
    { method: 'POST', path: all, handle: create },
    { method: 'GET', path: one, handle: read },
    { method: 'PATCH', path: one, handle: update },
    { method: 'DELETE', path: one, handle: remove },
  ]
}

function mistyped(name: string, type: string): ApiError {
  return new ApiError('invalid', `failed to unmarshal json: ${name} must be ${type}`)
}

/** A property that is a list of objects. Absent, it is empty. */
export function records(body: Body, name: string): Body[] {
  const value = body[name] ?? []
  if (Array.isArray(value) && value.every(isRecord)) return value
  throw mistyped(name, 'an array of objects')
}

/** The entries of an object of strings. Absent, it is empty. */
export function stringEntries(value: unknown, name: string): [string, string][] {
  const entries = isRecord(value) ? Object.entries(value) : undefined
  if (entries?.every((entry): entry is [string, string] => typeof entry[1] === 'string')) return entries
  if (value === undefined || value === null) return []
  throw mistyped(name, 'an object of strings')
}

/** The `status` of a body, if it has one. `message` builds the 400's message for an unknown status. */
export function statusOf(body: Body, message?: (status: string) => string): Status | undefined {
  const status = property(body, 'status', 'string') || undefined
  if (status === undefined || status === 'active' || status === 'inactive') return status
  throw new ApiError('invalid', message?.(status) ?? UNKNOWN_STATUS)
}
