import { ApiError, during } from '../../api-error.js'
import { quote } from '../../go/strings.js'
import { checkId, findBucket } from '../../storage/catalog.js'
import { seesBucket } from '../../storage/permissions.js'
import type { Bucket } from '../../storage/state.js'
import { unsupported } from '../errors.js'
import type { Host } from '../language/runtime.js'
import type { ReducerName } from '../tables/reducers.js'
import type { Bounds, WindowOptions } from '../tables/windows.js'
import type { Predicate } from './predicate.js'

export type BucketName = { readonly name: string } | { readonly id: string }

export interface GroupsOutput {
  readonly kind: 'groups'
  readonly columns: readonly string[]
  readonly reducer?: Exclude<ReducerName, 'mean'>
}

export interface WindowsOutput {
  readonly kind: 'windows'
  readonly reducer: ReducerName
  /** If omitted, each series is reduced as a whole. */
  readonly window?: WindowOptions
  /** Whether a selector gives a null for an empty window. */
  readonly filled?: boolean
  /** If set, each series is one table, and this bound of each window becomes the row's time. */
  readonly label?: 'start' | 'stop'
}

/** A read from storage, with the steps that were pushed down to it. */
export interface Read {
  readonly bucket: BucketName
  readonly bounds: Bounds
  /** All must hold. */
  readonly predicates: readonly Predicate[]
  readonly output:
    | { readonly kind: 'series' | 'tagKeys' }
    | { readonly kind: 'tagValues'; readonly tag: string }
    | GroupsOutput
    | WindowsOutput
}

/** A bucket that the token may not read does not exist for it. */
export function bucketOf({ instance, orgID, auth }: Host, wanted: BucketName): Bucket {
  if ('id' in wanted) {
    const bucket = instance.state.buckets.get(during('invalid bucket id', () => checkId(wanted.id)))
    if (bucket?.orgID === orgID && seesBucket(auth, bucket)) return bucket
    throw unsupported(
      `the bucketID ${quote(wanted.id)}, which is not that of a bucket that the token may read`,
    )
  }
  const bucket = findBucket(instance, orgID, wanted.name)
  if (bucket && seesBucket(auth, bucket)) return bucket
  throw new ApiError('not found', `could not find bucket ${quote(wanted.name)}`)
}
