import { randomUUID } from 'node:crypto'
import { InfluxAdmin } from '@influx-orm/admin'
import { InfluxClient, type ClientOptions } from '@influx-orm/core'
import { onTestFinished } from 'vitest'
import { targets, type Target } from '../../support/targets.js'

export const uniqueName = (kind: string) => `contract_${kind}_${randomUUID().slice(0, 8)}`

export const names = (items: readonly { name: string }[]) => items.map(({ name }) => name).sort()

export const v2Targets = async () => (await targets()).filter(({ generation }) => generation === 2)

/** A client that is closed when the test ends. */
export function clientOf(options: ClientOptions) {
  const client = new InfluxClient(options)
  onTestFinished(() => client.close())
  return client
}

/** A new org, and an admin and a client of it. All that it holds is gone when the test ends. */
export async function scratchOrg({ url, token }: Target) {
  const org = uniqueName('org')
  const client = clientOf({ url, token, org })
  const admin = new InfluxAdmin(client)
  const { id: orgID } = await admin.orgs.create({ name: org })
  onTestFinished(async () => {
    // The server would keep these after their org.
    for (const kind of [
      admin.notificationRules,
      admin.notificationEndpoints,
      admin.checks,
      admin.tokens,
      admin.labels,
    ]) {
      for await (const item of kind.list()) await kind.delete(item)
    }
    await admin.orgs.delete(org)
  })
  return {
    admin,
    client,
    org,
    orgID,
    /** A client of the org with another token. */
    withToken: (secret: string) => clientOf({ url, org, token: secret }),
    newUser: async (password?: string) => {
      const user = await admin.users.create({ name: uniqueName('user'), password })
      onTestFinished(async () => {
        await admin.users.delete(user)
      })
      return user
    },
  }
}
