// Everything that a fake holds. It is plain data, so that a snapshot is a structured clone.
// Times are nanoseconds since 1970.

export type FieldType = 'float' | 'integer' | 'unsigned' | 'string' | 'boolean'

/** Integers and unsigned integers are bigints. */
export type FieldValue = number | bigint | string | boolean

export type Tags = readonly (readonly [key: string, value: string])[]

/** The values of one field of one series, in one shard. */
export interface Column {
  times: bigint[]
  values: FieldValue[]
  /** Whether the times are strictly ascending. Writes append, and the next read sorts. */
  sorted: boolean
}

export interface Series {
  /** Sorted by key. */
  readonly tags: Tags
  readonly columns: Map<string, Column>
}

export interface Measurement {
  /** A field's type is fixed within a shard only. */
  readonly fieldTypes: Map<string, FieldType>
  /** The values of each tag. They outlive the series that had them, as in the server's index. */
  readonly tagValues: Map<string, Set<string>>
  /** By series key: the measurement and its sorted tags, as line protocol. */
  readonly series: Map<string, Series>
}

/** The points of a bucket from `start` (inclusive) to `end` (exclusive). */
export interface Shard {
  readonly start: bigint
  readonly end: bigint
  readonly measurements: Map<string, Measurement>
}

interface Dated {
  readonly id: string
  readonly createdAt: bigint
  updatedAt: bigint
}

export interface User {
  readonly id: string
  name: string
  status: 'active' | 'inactive'
  password?: string
}

export interface Org extends Dated {
  name: string
  description: string
}

export interface Bucket extends Dated {
  readonly orgID: string
  readonly type: 'user' | 'system'
  name: string
  description: string
  /** Zero keeps points forever. */
  retentionSeconds: number
  shardSeconds: number
  /** Sorted by time. */
  shards: Shard[]
}

export interface Resource {
  readonly type: string
  readonly id?: string
  readonly orgID?: string
}

export interface Permission {
  readonly action: 'read' | 'write'
  readonly resource: Resource
}

export interface Authorization extends Dated {
  readonly token: string
  readonly orgID: string
  readonly userID: string
  readonly permissions: readonly Permission[]
  status: 'active' | 'inactive'
  description: string
}

/** Maps a 1.x database and retention policy to a bucket. */
export interface Dbrp {
  readonly id: string
  readonly orgID: string
  readonly bucketID: string
  readonly database: string
  retentionPolicy: string
  default: boolean
  /** Derived from a bucket's name, and not stored. */
  readonly virtual: boolean
}

/** Makes a user a member or an owner of a resource. */
export interface Role {
  readonly role: 'member' | 'owner'
  readonly type: string
  readonly resourceID: string
  readonly userID: string
}

export interface Session {
  readonly userID: string
  expiresAt: bigint
}

/** Each map is by id. Ids increase, so the order of insertion is also the order of ids. */
export interface State {
  readonly users: Map<string, User>
  readonly orgs: Map<string, Org>
  readonly buckets: Map<string, Bucket>
  readonly authorizations: Map<string, Authorization>
  readonly dbrps: Map<string, Dbrp>
  roles: Role[]
  /** By the value of the cookie. */
  readonly sessions: Map<string, Session>
  /** What other parts keep: see `Instance.extension`. */
  readonly extensions: Map<string, unknown>
}

export function emptyState(): State {
  return {
    users: new Map(),
    orgs: new Map(),
    buckets: new Map(),
    authorizations: new Map(),
    dbrps: new Map(),
    roles: [],
    sessions: new Map(),
    extensions: new Map(),
  }
}
