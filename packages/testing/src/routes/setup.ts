import { createHash } from 'node:crypto'
import { formatRfc3339 } from '@influx-orm/core/internal'
import { ApiError } from '../api-error.js'
import { bucketJson } from '../management/buckets.js'
import { orgJson } from '../management/orgs.js'
import { userJson } from '../management/users.js'
import { json, jsonBody, type OpenRequest, type OpenRoute, property, type Reply } from '../http/route.js'
import { checkPassword, type Onboarding, setUp } from '../storage/catalog.js'
import type { Instance } from '../storage/instance.js'
import { type Authorization, emptyState } from '../storage/state.js'

function isFresh({ state }: Instance): boolean {
  return state.users.size === 0 && state.orgs.size === 0
}

function onboarding(body: Record<string, unknown>): Onboarding {
  const text = (name: string): string => property(body, name, 'string') ?? ''
  const missing = ['username', 'org', 'bucket'].filter((name) => text(name) === '')
  if (missing.length > 0) {
    throw new ApiError(
      'unprocessable entity',
      `onboarding failed: missing required fields [${missing.join(',')}]`,
    )
  }
  const password = text('password') || undefined
  if (password !== undefined) checkPassword(password)
  // Despite its name, the older property is in nanoseconds.
  const nanoseconds = property(body, 'retentionPeriodHrs', 'number') ?? 0
  return {
    username: text('username'),
    password,
    org: text('org'),
    bucket: text('bucket'),
    token: text('token'),
    retentionSeconds: property(body, 'retentionPeriodSeconds', 'number') || nanoseconds / 1e9,
  }
}

function firstTokenJson(auth: Authorization): object {
  const hash = createHash('sha256').update(auth.token).digest('base64url')
  return {
    ...auth,
    hashedToken: `$influxdb2-sha256$${hash}=`,
    createdAt: formatRfc3339(auth.createdAt),
    updatedAt: formatRfc3339(auth.updatedAt),
    links: { self: `/api/v2/authorizations/${auth.id}`, user: `/api/v2/users/${auth.userID}` },
  }
}

function onboard(request: OpenRequest): Reply {
  const { instance } = request
  const body = jsonBody(request)
  if (!isFresh(instance)) throw new ApiError('conflict', 'onboarding has already been completed')
  try {
    const { user, org, bucket, auth } = setUp(instance, onboarding(body))
    return json(201, {
      user: userJson(user),
      bucket: bucketJson(bucket),
      org: orgJson(org),
      auth: firstTokenJson(auth),
    })
  } catch (error) {
    instance.state = emptyState()
    throw error
  }
}

export const setupRoutes: readonly OpenRoute[] = [
  {
    method: 'GET',
    path: '/api/v2/setup',
    auth: 'none',
    handle: ({ instance }) => json(200, { allowed: isFresh(instance) }),
  },
  { method: 'POST', path: '/api/v2/setup', auth: 'none', handle: onboard },
]
