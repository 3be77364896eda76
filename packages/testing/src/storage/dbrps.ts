import { compareStrings } from '../go/strings.js'
import type { Instance } from './instance.js'
import { allows } from './permissions.js'
import type { Authorization, Bucket, Dbrp } from './state.js'

/** The mapping that a bucket has by its name: `a/b` is database `a`, policy `b`. */
export function virtualDbrp({ id, orgID, name }: Bucket): Dbrp {
  const slash = name.indexOf('/')
  return {
    id,
    orgID,
    bucketID: id,
    database: slash < 0 ? name : name.slice(0, slash),
    retentionPolicy: slash < 0 ? 'autogen' : name.slice(slash + 1),
    default: slash < 0,
    virtual: true,
  }
}

/** The mappings that match `filter`: the stored ones, then the virtual ones that they do not override. */
export function findDbrps({ state }: Instance, filter: Partial<Dbrp>): Dbrp[] {
  const matches = (dbrp: Dbrp): boolean =>
    (Object.keys(filter) as (keyof Dbrp)[]).every(
      (key) => filter[key] === undefined || filter[key] === dbrp[key],
    )
  const found = [...state.dbrps.values()].filter(matches)
  const buckets = [...state.buckets.values()]
  // The server finds an org's buckets through an index of their names.
  if (filter.orgID !== undefined) buckets.sort((one, other) => compareStrings(one.name, other.name))
  for (const bucket of buckets) {
    const dbrp = virtualDbrp(bucket)
    const siblings = found.filter((other) => other.database === dbrp.database)
    if (siblings.some((other) => other.retentionPolicy === dbrp.retentionPolicy)) continue
    dbrp.default &&= !siblings.some((other) => other.default)
    if (matches(dbrp)) found.push(dbrp)
  }
  return found
}

/** Whether a token can see a mapping. It must be able to read the bucket, and for a system bucket also the org. */
export function seesDbrp(auth: Authorization, dbrp: Dbrp): boolean {
  // Only the name of a system bucket can start with an underscore.
  const isSystem = dbrp.virtual && dbrp.database.startsWith('_')
  if (isSystem && !allows(auth, 'read', { type: 'orgs', id: dbrp.orgID })) return false
  return allows(auth, 'read', { type: 'buckets', id: dbrp.bucketID, orgID: dbrp.orgID })
}
