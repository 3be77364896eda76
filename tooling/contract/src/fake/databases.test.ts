import { randomUUID } from 'node:crypto'
import { describe, expect, onTestFinished, test } from 'vitest'
import { influxql } from '../compare/influxql.js'
import { targets } from '../support/targets.js'

describe.each((await targets()).filter(({ generation }) => generation === 2))('on $name', (server) => {
  async function post(path: string, body: object) {
    const headers = { authorization: `Token ${server.token}`, 'content-type': 'application/json' }
    const response = await fetch(`${server.url}/api/v2/${path}`, {
      method: 'POST',
      headers,
      body: JSON.stringify(body),
    })
    expect(response.status).toBe(201)
    return (await response.json()) as { id: string; token: string }
  }

  // The expected lists are those of InfluxDB 2.9.1.
  test.each([
    [['buckets'], ['mapped', 'Zulu', 'alpha', 'mike', 'zeta']],
    [
      ['buckets', 'orgs'],
      ['mapped', 'Zulu', '_monitoring', '_tasks', 'alpha', 'mike', 'zeta'],
    ],
    [['orgs'], undefined],
  ])(
    'SHOW DATABASES lists stored mappings, then buckets by name, for a reader of %j',
    async (types, names) => {
      const { id: orgID } = await post('orgs', { name: randomUUID() })
      onTestFinished(async () => {
        await fetch(`${server.url}/api/v2/orgs/${orgID}`, {
          method: 'DELETE',
          headers: { authorization: `Token ${server.token}` },
        })
      })
      for (const name of ['zeta', 'alpha', 'Zulu']) await post('buckets', { orgID, name })
      const { id: bucketID } = await post('buckets', { orgID, name: 'mike/week' })
      await post('dbrps', { orgID, bucketID, database: 'mapped', retention_policy: 'autogen' })
      const permissions = types.map((type) => ({
        action: 'read',
        resource: type === 'orgs' ? { type, id: orgID } : { type, orgID },
      }))
      const { token } = await post('authorizations', { orgID, permissions })

      const { body } = await influxql.send({ ...server, token, bucket: '' }, 'SHOW DATABASES')
      expect(JSON.parse(body).results[0].series[0].values?.flat()).toEqual(names)
    },
  )
})
