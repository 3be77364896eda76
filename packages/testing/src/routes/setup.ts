import { createHash } from 'node:crypto'
import { formatRfc3339 } from '@influx-orm/core/internal/time'
import { ApiError, isServerError } from '../api-error.js'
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

/** Unlike other routes, this one responds with 500 to a body that it cannot decode. */
function decode(request: OpenRequest): Onboarding {
  try {
    const body = jsonBody(request)
    const text = (name: string): string => property(body, name, 'string') ?? ''
    const seconds = property(body, 'retentionPeriodSeconds', 'integer') ?? 0
    // Despite its name, the older property is in nanoseconds.
    const nanoseconds = property(body, 'retentionPeriodHrs', 'integer') ?? 0
    return {
      username: text('username'),
      password: text('password') || undefined,
      org: text('org'),
      bucket: text('bucket'),
      token: text('token'),
      retentionSeconds: seconds > 0 ? seconds : Math.ceil(nanoseconds / 1e9),
    }
  } catch (error) {
    throw isServerError(error) ? new ApiError('internal error', error.message) : error
  }
}

function check(wanted: Onboarding): void {
  const missing = (['username', 'org', 'bucket'] as const).filter((name) => wanted[name] === '')
  if (missing.length > 0) {
    throw new ApiError(
      'unprocessable entity',
      `onboarding failed: missing required fields [${missing.join(',')}]`,
    )
  }
  if (wanted.password !== undefined) checkPassword(wanted.password)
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
  const wanted = decode(request)
  if (!isFresh(instance)) throw new ApiError('conflict', 'onboarding has already been completed')
  check(wanted)
  try {
    const { user, org, bucket, auth } = setUp(instance, wanted)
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
