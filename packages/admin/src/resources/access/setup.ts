import type { CallOptions } from '@influx-orm/core'
import { checkKeys, nonEmptyText } from '@influx-orm/core/internal/util'
import type { Context } from '../../context.js'
import { retentionSeconds, type Bucket } from '../buckets/bucket.js'
import { toBucket } from '../buckets/v2-store.js'
import { optionalName } from '../common/input.js'
import { toOrg, type Org } from './orgs.js'
import { checkPassword, toUser, type User } from './users.js'

/** The first user, org and bucket of a new server. */
export interface SetupSpec {
  username: string
  password?: string
  org: string
  bucket: string
  /** The bucket's retention. Default `'forever'`. */
  retention?: string
  /** The secret of the operator token. By default the server generates one. */
  token?: string
}

export interface SetupResult {
  readonly user: User
  readonly org: Org
  readonly bucket: Bucket
  /** The secret of the operator token. The server returns it only once. */
  readonly token: string
}

export async function setUp({ api }: Context, spec: SetupSpec, options: CallOptions): Promise<SetupResult> {
  checkKeys(spec, ['username', 'password', 'org', 'bucket', 'retention', 'token'], 'the setup')
  const body = {
    username: nonEmptyText(spec.username, 'username'),
    password: spec.password === undefined ? undefined : checkPassword(spec.password),
    org: nonEmptyText(spec.org, 'org'),
    bucket: nonEmptyText(spec.bucket, 'bucket'),
    retentionPeriodSeconds: retentionSeconds(spec.retention ?? 'forever'),
    token: optionalName(spec.token, 'token'),
  }
  const { user, org, bucket, auth } = await api.postSetup({ ...options, body })
  return { user: toUser(user), org: toOrg(org), bucket: toBucket(bucket), token: auth.token! }
}
