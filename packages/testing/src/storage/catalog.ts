import { randomBytes } from 'node:crypto'
import { ApiError } from '../api-error.js'
import { quote } from '../go/strings.js'
import type { Instance } from './instance.js'
import { operatorPermissions } from './permissions.js'
import type { Authorization, Bucket, Org, User } from './state.js'

const HOUR = 3600
const DAY = 24 * HOUR

export function isId(text: string): boolean {
  return /^(?!0{16})[\da-f]{16}$/i.test(text)
}

/** Returns the id, or throws the server's error for a malformed one. */
export function checkId(text: string): string {
  if (isId(text)) return text.toLowerCase()
  throw new ApiError('invalid', text.length === 16 ? 'invalid ID' : 'id must have a length of 16 bytes')
}

export function dated(instance: Instance): { id: string; createdAt: bigint; updatedAt: bigint } {
  const createdAt = instance.now()
  return { id: instance.newId(), createdAt, updatedAt: createdAt }
}

export function orgById({ state }: Instance, id: string): Org {
  const org = state.orgs.get(checkId(id))
  if (!org) throw new ApiError('not found', 'organization not found')
  return org
}

export function orgByName({ state }: Instance, name: string): Org {
  const org = [...state.orgs.values()].find((candidate) => candidate.name === name)
  if (!org) throw new ApiError('not found', `organization name "${name}" not found`)
  return org
}

/** The org that a request names in `orgID`, or by name or id in `org`. */
export function orgOfQuery(instance: Instance, query: URLSearchParams): Org {
  const [id, name] = [query.get('orgID'), query.get('org')]
  if (id) return orgById(instance, id)
  if (!name) throw new ApiError('invalid', 'Please provide either orgID or org')
  return isId(name) ? orgById(instance, name) : orgByName(instance, name)
}

export function bucketById({ state }: Instance, id: string): Bucket {
  const bucket = state.buckets.get(checkId(id))
  if (!bucket) throw new ApiError('not found', 'bucket not found')
  return bucket
}

export function findBucket({ state }: Instance, orgID: string, name: string): Bucket | undefined {
  for (const bucket of state.buckets.values()) {
    if (bucket.orgID === orgID && bucket.name === name) return bucket
  }
  return undefined
}

export function bucketByName(instance: Instance, orgID: string, name: string): Bucket {
  const bucket = findBucket(instance, orgID, name)
  if (!bucket) throw new ApiError('not found', `bucket ${quote(name)} not found`)
  return bucket
}

/** The length of a bucket's shards: the one asked for, or else what suits its retention. */
export function shardSecondsFor(retentionSeconds: number, asked = 0): number {
  if (asked > 0) return Math.max(asked, HOUR)
  if (retentionSeconds === 0 || retentionSeconds >= 180 * DAY) return 7 * DAY
  return retentionSeconds >= 2 * DAY ? DAY : HOUR
}

export function checkRetention(retentionSeconds: number, shardSeconds: number): void {
  if (retentionSeconds === 0) return
  if (retentionSeconds < HOUR) {
    throw new ApiError('internal error', 'retention policy duration must be at least 1h0m0s')
  }
  if (retentionSeconds < shardSeconds) {
    throw new ApiError('internal error', 'retention policy duration must be greater than the shard duration')
  }
}

export function checkBucketName(instance: Instance, orgID: string, name: string): void {
  const problem = name.startsWith('_')
    ? 'start with underscore'
    : name.includes('"') && 'include quotation marks'
  if (problem) throw new ApiError('invalid', `bucket name ${name} is invalid. Buckets may not ${problem}`)
  if (findBucket(instance, orgID, name))
    throw new ApiError('conflict', `bucket with name ${name} already exists`)
}

type NewBucket = Pick<Bucket, 'orgID' | 'name'> &
  Partial<Pick<Bucket, 'type' | 'description' | 'retentionSeconds' | 'shardSeconds'>>

export function createBucket(instance: Instance, wanted: NewBucket): Bucket {
  const { name, type = 'user', description = '', retentionSeconds = 0 } = wanted
  const orgID = orgById(instance, wanted.orgID).id
  if (type === 'user') checkBucketName(instance, orgID, name)
  const shardSeconds = shardSecondsFor(retentionSeconds, wanted.shardSeconds)
  checkRetention(retentionSeconds, shardSeconds)
  const bucket = {
    ...dated(instance),
    orgID,
    type,
    name,
    description,
    retentionSeconds,
    shardSeconds,
    shards: [],
  }
  instance.state.buckets.set(bucket.id, bucket)
  return bucket
}

/** Removes a bucket, its points and the mappings that lead to it. */
export function deleteBucket({ state }: Instance, bucket: Bucket): void {
  state.buckets.delete(bucket.id)
  for (const dbrp of state.dbrps.values()) if (dbrp.bucketID === bucket.id) state.dbrps.delete(dbrp.id)
}

export function checkOrgName({ state }: Instance, name: string): void {
  if (name.trim() === '') throw new ApiError('invalid', 'org name is empty')
  if ([...state.orgs.values()].some((org) => org.name === name)) {
    throw new ApiError('conflict', `organization with name ${name} already exists`)
  }
}

/** Creates an org with its two system buckets. */
export function createOrg(instance: Instance, name: string, description = ''): Org {
  checkOrgName(instance, name)
  const org = { ...dated(instance), name, description }
  instance.state.orgs.set(org.id, org)
  for (const [bucket, logs, days] of [
    ['_tasks', 'task', 3],
    ['_monitoring', 'monitoring', 7],
  ] as const) {
    createBucket(instance, {
      orgID: org.id,
      type: 'system',
      name: bucket,
      description: `System bucket for ${logs} logs`,
      retentionSeconds: days * DAY,
    })
  }
  return org
}

export function userById({ state }: Instance, id: string): User {
  const user = state.users.get(checkId(id))
  if (!user) throw new ApiError('not found', 'user not found')
  return user
}

export function findUser({ state }: Instance, name: string): User | undefined {
  return [...state.users.values()].find((user) => user.name === name)
}

export function checkUserName(instance: Instance, name: string): void {
  if (findUser(instance, name)) throw new ApiError('conflict', `user with name ${name} already exists`)
}

export function checkPassword(password: string): string {
  const length = Buffer.byteLength(password)
  if (length >= 8 && length <= 72) return password
  throw new ApiError('invalid', 'passwords must be between 8 and 72 characters long')
}

export function createUser(instance: Instance, name: string, password?: string): User {
  checkUserName(instance, name)
  const user: User = { id: instance.newId(), name, status: 'active', password }
  instance.state.users.set(user.id, user)
  return user
}

type NewAuthorization = Pick<Authorization, 'orgID' | 'userID' | 'permissions'> &
  Partial<Pick<Authorization, 'token' | 'description' | 'status'>>

export function createAuthorization(instance: Instance, wanted: NewAuthorization): Authorization {
  const { orgID, userID, permissions, description = '', status = 'active' } = wanted
  const token = wanted.token || `${randomBytes(64).toString('base64url')}==`
  const auth = { ...dated(instance), orgID, userID, permissions, token, description, status }
  instance.state.authorizations.set(auth.id, auth)
  return auth
}

export function findAuthorization({ state }: Instance, token: string): Authorization | undefined {
  for (const auth of state.authorizations.values()) if (auth.token === token) return auth
  return undefined
}

export interface Onboarding {
  username: string
  password?: string
  org: string
  bucket: string
  token?: string
  retentionSeconds?: number
}

/** The first user, org, bucket and operator token. */
export function setUp(
  instance: Instance,
  wanted: Onboarding,
): { user: User; org: Org; bucket: Bucket; auth: Authorization } {
  const user = createUser(instance, wanted.username, wanted.password)
  const org = createOrg(instance, wanted.org)
  const { retentionSeconds, token } = wanted
  const bucket = createBucket(instance, { orgID: org.id, name: wanted.bucket, retentionSeconds })
  const auth = createAuthorization(instance, {
    orgID: org.id,
    userID: user.id,
    permissions: operatorPermissions(),
    description: `${user.name}'s Token`,
    token,
  })
  instance.state.roles.push(
    { role: 'owner', type: 'orgs', resourceID: org.id, userID: user.id },
    { role: 'owner', type: 'instance', resourceID: '', userID: user.id },
  )
  return { user, org, bucket, auth }
}
