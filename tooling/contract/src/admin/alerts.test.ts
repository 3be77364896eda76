import { flux } from '@influx-orm/core'
import { describe, expect, test } from 'vitest'
import { mockServer } from './test-support/mock.js'
import { names, scratchOrg, v2Targets } from './test-support/scratch.js'

const query = flux`from(bucket: "raw") |> range(start: -1h) |> filter(fn: (r) => r._field == ${'temp'})`
const status = 'inactive'

describe.each(await v2Targets())('alerts on $name', (target) => {
  test('a threshold check', async () => {
    const { admin, orgID } = await scratchOrg(target)
    const spec = {
      type: 'threshold',
      name: 'hot',
      every: '1d',
      offset: '1h30m',
      message: '${r.room} is "${r._level}"',
      tags: { team: 'plant' },
      thresholds: [
        { level: 'CRIT', above: 30.5 },
        { level: 'WARN', below: 0 },
        { level: 'INFO', outside: [0, 25] },
        { level: 'OK', between: [18, 25] },
      ],
      status,
    } as const
    const check = await admin.checks.create({ ...spec, query, labels: ['prod'] })
    expect(check).toMatchObject({ ...spec, orgID, query: String(query), labels: [{ name: 'prod' }] })
    expect(await admin.checks.find('hot')).toEqual(check)
    await expect(admin.checks.create({ ...spec, query })).rejects.toMatchObject({ code: 'conflict' })

    const changes = {
      description: 'Too hot',
      thresholds: [{ level: 'CRIT', above: 40, below: undefined }],
    } as const
    expect(await admin.checks.update('hot', changes)).toEqual({ ...check, ...changes })
    await expect(admin.checks.update('hot', { timeSince: '1h' })).rejects.toThrow('Unknown key "timeSince"')
    await expect(admin.checks.create({ ...spec, name: 'vague', query: 'buckets()' })).rejects.toThrow(
      'expected a single field',
    )
    expect(await admin.checks.activate('hot')).toMatchObject({ status: 'active' })
    expect(await admin.checks.deactivate(check.id)).toMatchObject({ status })
    await admin.checks.labels('hot').remove('prod')
    expect(await admin.checks.labels('hot').list().toArray()).toEqual([])
    expect(await admin.checks.delete('hot')).toBe(true)
    expect(await admin.checks.find(check)).toBeUndefined()
  })

  test('a deadman check is ensured by several at once', async () => {
    const { admin } = await scratchOrg(target)
    const spec = {
      type: 'deadman',
      name: 'silent',
      every: '1m',
      timeSince: '1m30s',
      staleTime: '1d',
      status,
    } as const
    await Promise.all([1, 2, 3, 4].map(() => admin.checks.ensure({ ...spec, query })))
    const [check, ...more] = await admin.checks.list().toArray()
    expect([check, more]).toMatchObject([{ ...spec, level: 'CRIT', tags: {} }, []])
    expect(await admin.checks.ensure({ ...spec, query, level: 'WARN', status: undefined })).toEqual({
      ...check,
      level: 'WARN',
    })
  })

  test('endpoints keep their credentials among the secrets', async () => {
    const { admin } = await scratchOrg(target)
    const { url, received } = await mockServer()
    const endpoints = admin.notificationEndpoints
    const headers = { 'x-team': 'plant' }
    const hook = await endpoints.create({
      type: 'http',
      name: 'hook',
      url,
      headers,
      auth: { token: 'hush' },
      status,
    })
    expect(hook).toMatchObject({ type: 'http', url, method: 'POST', auth: 'bearer', headers })
    expect(await endpoints.update('hook', { method: 'PUT', labels: ['prod'] })).toMatchObject({
      method: 'PUT',
      auth: 'bearer',
      headers,
    })
    expect(await admin.orgs.secrets().list().toArray()).toEqual([`${hook.id}-token`])
    expect(await endpoints.update(hook, { auth: { username: 'a', password: 'hush' } })).toMatchObject({
      auth: 'basic',
    })

    expect(await endpoints.ensure({ type: 'slack', name: 'chat', url, token: 'hush', status })).toMatchObject(
      { type: 'slack', url },
    )
    const all = await endpoints.list().toArray()
    expect(names(all)).toEqual(['chat', 'hook'])
    expect(JSON.stringify(all)).not.toContain('hush')
    expect(names(await endpoints.labels('hook').list().toArray())).toEqual(['prod'])
    expect(await endpoints.deactivate('chat')).toMatchObject({ status })
    expect(await endpoints.delete('chat')).toBe(true)
    expect(received).toEqual([])
  })

  test('rules take the type of their endpoint', async () => {
    const { admin } = await scratchOrg(target)
    const { url, received } = await mockServer()
    const hook = await admin.notificationEndpoints.create({ type: 'http', name: 'hook', url, status })
    await admin.notificationEndpoints.create({ type: 'slack', name: 'chat', url, status })
    const rules = admin.notificationRules
    const spec = {
      name: 'page',
      every: '1h',
      on: ['CRIT', { from: 'CRIT', to: 'OK' }],
      tags: { team: 'plant' },
      status,
    } as const
    await Promise.all([1, 2, 3, 4].map(() => rules.ensure({ ...spec, endpoint: 'hook' })))
    const [rule, ...more] = await rules.list().toArray()
    expect([rule, more]).toMatchObject([{ ...spec, type: 'http', endpointID: hook.id }, []])
    expect(await rules.update('page', { every: '2h', on: ['ANY'] })).toEqual({
      ...rule,
      every: '2h',
      on: ['ANY'],
    })

    const told = await rules.create({
      ...spec,
      name: 'tell',
      endpoint: 'chat',
      channel: '#plant',
      labels: ['prod'],
    })
    expect(told).toMatchObject({ type: 'slack', channel: '#plant', message: '${r._message}' })
    expect(await rules.get('tell')).toEqual(told)
    expect(await rules.labels(told).list().toArray()).toEqual(told.labels)
    expect(await rules.deactivate('tell')).toMatchObject({ status })
    expect(await rules.delete('tell')).toBe(true)
    expect(received).toEqual([])
  })

  test('invokable scripts report that they need InfluxDB Cloud', async () => {
    const { admin } = await scratchOrg(target)
    await expect(admin.scripts.find('a')).rejects.toThrow('Only InfluxDB Cloud has invokable scripts.')
  })
})
