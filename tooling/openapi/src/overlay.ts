// Where InfluxDB OSS 2.9 departs from its contract. A correction that no longer applies fails the generator.

import { operationsOf, type Contract, type Schema } from './contract.js'

/** The contract makes nearly every property of a response optional. The server always sends these. */
const ALWAYS_SENT: Record<string, string> = {
  Authorization: 'id status description orgID userID permissions createdAt updatedAt',
  Authorizations: 'authorizations',
  Bucket: 'id orgID type createdAt updatedAt',
  Buckets: 'buckets',
  DBRPGet: 'content',
  DBRPs: 'content',
  IsOnboarding: 'allowed',
  Label: 'id orgID name',
  LabelResponse: 'label',
  LabelsResponse: 'labels',
  LogEvent: 'runID time message',
  OnboardingResponse: 'user org bucket auth',
  Organization: 'id createdAt updatedAt',
  Organizations: 'orgs',
  Run: 'id taskID status scheduledFor',
  Runs: 'runs',
  Task: 'ownerID status createdAt',
  Tasks: 'tasks',
  UserResponse: 'id status',
  Users: 'users',
}

/** Go writes an empty list or pointer as null. */
const NULLABLE = [
  ['DeadmanCheck', 'tags'],
  ['ThresholdCheck', 'tags'],
  ['Logs', 'events'],
] as const

/** These take a backup's bytes, which the contract calls `text/plain`. */
const BINARY_BODIES = ['PostRestoreKV', 'PostRestoreSQL', 'PostRestoreBucketID', 'PostRestoreShardId']

function present<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new Error(`The overlay corrects ${name}, which the contract does not have.`)
  return value
}

/** The schema that declares a property: the named one, or one of its `allOf`. */
function declaringSchema(contract: Contract, name: string, property: string): Schema {
  const schema = present(contract.components.schemas[name], name)
  const own = [schema, ...(schema.allOf ?? [])].find((part) => part.properties?.[property])
  return own ?? present(schema.allOf && schema, `${name}.${property}`)
}

/** Corrects the OSS contract in place. */
export function applyOverlay(contract: Contract): void {
  for (const [name, properties] of Object.entries(ALWAYS_SENT)) {
    for (const property of properties.split(' ')) {
      const schema = declaringSchema(contract, name, property)
      schema.required = [...new Set([...(schema.required ?? []), property])]
    }
  }
  for (const [name, property] of NULLABLE) {
    present(
      declaringSchema(contract, name, property).properties?.[property],
      `${name}.${property}`,
    ).nullable = true
  }

  // The server leaves a bound of zero out.
  const range = declaringSchema(contract, 'RangeThreshold', 'min')
  range.required = range.required?.filter((property) => property !== 'min' && property !== 'max')

  const operations = new Map(
    operationsOf(contract).map(({ operation }) => [operation.operationId, operation]),
  )
  const bodyOf = (id: string): { content: object } => present(operations.get(id)?.requestBody, id)
  for (const id of BINARY_BODIES) {
    bodyOf(id).content = { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } }
  }

  // A user's status can be changed without repeating the name.
  const { properties } = present(contract.components.schemas.User, 'User')
  bodyOf('PatchUsersID').content = { 'application/json': { schema: { type: 'object', properties } } }
}
