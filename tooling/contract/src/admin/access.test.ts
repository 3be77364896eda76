import { InfluxAdmin } from '@influx-orm/admin'
import { describe, expect, onTestFinished, test } from 'vitest'
import { clientOf, names, scratchOrg, uniqueName, v2Targets } from './test-support/scratch.js'

const point = { measurement: 'm', fields: { v: 1.5 } }

describe.each(await v2Targets())('access on $name', (target) => {
  test('a server that is set up rejects another setup', async () => {
    const admin = new InfluxAdmin(clientOf({ url: target.url }))
    expect(await admin.needsSetup()).toBe(false)
    await expect(admin.setup({ username: 'a', org: 'b', bucket: 'c' })).rejects.toMatchObject({
      code: 'conflict',
    })
  })

  test('orgs', async () => {
    const { admin } = await scratchOrg(target)
    const name = uniqueName('org')
    const [org, duplicate] = await Promise.all([admin.orgs.ensure({ name }), admin.orgs.ensure({ name })])
    onTestFinished(async () => {
      await admin.orgs.delete(org)
    })
    expect(duplicate).toEqual(org)
    expect(await admin.orgs.ensure({ name, description: 'Ours' })).toEqual({ ...org, description: 'Ours' })
    const renamed = await admin.orgs.update(name, { name: `${name}2` })
    expect(await admin.orgs.find(name)).toBeUndefined()
    expect(await admin.orgs.get(org.id)).toEqual({ ...org, name: `${name}2`, description: 'Ours' })
    expect(await admin.orgs.list().toArray()).toContainEqual(renamed)
    expect(await admin.orgs.delete(renamed.name)).toBe(true)
    expect(await admin.orgs.find(org)).toBeUndefined()
  })

  test('secrets', async () => {
    const { admin, org } = await scratchOrg(target)
    await admin.orgs.secrets().set({ 'a/b c': 'one', key: 'two' })
    await admin.orgs.secrets(org).set({ key: 'three', more: 'four' })
    expect(await admin.orgs.secrets().list().toArray()).toEqual(['a/b c', 'key', 'more'])
    for (const key of ['a/b c', 'key', 'more', 'absent']) await admin.orgs.secrets().delete(key)
    expect(await admin.orgs.secrets().list().toArray()).toEqual([])
  })

  test('users', async () => {
    const { admin, newUser } = await scratchOrg(target)
    const user = await newUser()
    expect(user.status).toBe('active')
    await expect(admin.users.create({ name: user.name })).rejects.toMatchObject({ code: 'conflict' })
    expect(await admin.users.ensure({ name: user.name, status: 'inactive' })).toEqual({
      ...user,
      status: 'inactive',
    })
    const renamed = await admin.users.update(user.name, { name: `${user.name}2`, status: 'active' })
    expect(await admin.users.find(user.name)).toBeUndefined()
    expect(await admin.users.list().toArray()).toEqual(
      expect.arrayContaining([renamed, await admin.users.me()]),
    )
    expect(await admin.users.delete(user.id)).toBe(true)
    expect(await admin.users.find(user)).toBeUndefined()
  })

  test('a session has the permissions of its user, until it signs out', async () => {
    const { admin, newUser } = await scratchOrg(target)
    const user = await newUser('first-password')
    await admin.buckets.create({ name: 'raw' })
    const session = await admin.signIn({ username: user.name, password: 'first-password' })
    expect(await session.users.me()).toEqual(user)
    expect(await session.buckets.find('raw')).toBeUndefined()

    await admin.orgs.members().add(user)
    expect(await session.buckets.find('raw')).toMatchObject({ name: 'raw' })
    await expect(session.buckets.delete('raw')).rejects.toMatchObject({ code: 'unauthorized' })
    await admin.orgs.members().remove(user)
    await admin.orgs.owners().add(user)
    expect(await session.buckets.delete('raw')).toBe(true)

    await session.signOut()
    await session.signOut()
    await expect(session.users.me()).rejects.toMatchObject({ code: 'unauthorized' })
  })

  test('passwords', async () => {
    const { admin, newUser } = await scratchOrg(target)
    const { name: username } = await newUser()
    await admin.users.setPassword(username, 'pass:wörd-1')
    await using session = await admin.signIn({ username, password: 'pass:wörd-1' })
    await expect(session.changePassword({ from: 'mistaken', to: 'password-2' })).rejects.toMatchObject({
      code: 'forbidden',
    })
    await session.changePassword({ from: 'pass:wörd-1', to: 'password-2' })
    await expect(admin.signIn({ username, password: 'pass:wörd-1' })).rejects.toMatchObject({
      code: 'unauthorized',
    })
    await using next = await admin.signIn({ username, password: 'password-2' })
    expect(await next.users.me()).toMatchObject({ name: username })
  })

  test.each(['orgs', 'buckets', 'tasks'] as const)('members and owners of %s', async (kind) => {
    const { admin, org, newUser } = await scratchOrg(target)
    await admin.buckets.create({ name: org })
    await admin.tasks.create({ name: org, every: '1h', flux: 'buckets()', status: 'inactive' })
    const [member, owner] = [await newUser(), await newUser()]
    const [members, owners] = [admin[kind].members(org), admin[kind].owners(org)]
    const before = await owners.list().toArray()
    for (const ref of [member.name, member]) await members.add(ref)
    await owners.add(owner.id)
    await expect(owners.add(member)).rejects.toThrow('is already among the members')
    await owners.remove(member)
    expect(await members.list().toArray()).toEqual([member])
    expect(names(await owners.list().toArray())).toEqual(names([...before, owner]))

    await members.remove(member.name)
    await owners.remove(owner)
    expect(await members.list().toArray()).toEqual([])
    expect(await owners.list().toArray()).toEqual(before)
  })

  test('a token may do what it was given by name, and no more', async () => {
    const { admin, orgID, withToken } = await scratchOrg(target)
    const [raw, inbox] = [
      await admin.buckets.create({ name: 'raw' }),
      await admin.buckets.create({ name: 'inbox' }),
    ]
    const { token: secret, ...token } = await admin.tokens.create({
      description: 'app',
      read: ['raw'],
      write: ['inbox'],
    })
    expect(token.permissions).toEqual([
      { action: 'read', type: 'buckets', id: raw.id, name: 'raw', orgID },
      { action: 'write', type: 'buckets', id: inbox.id, name: 'inbox', orgID },
    ])
    expect(await admin.tokens.list().toArray()).toEqual([token])

    const client = withToken(secret)
    await client.write(point, { bucket: 'inbox' })
    await expect(client.write(point, { bucket: 'raw' })).rejects.toMatchObject({ code: 'forbidden' })
    expect(await new InfluxAdmin(client).buckets.list().toArray()).toEqual([raw])
    await expect(new InfluxAdmin(client).buckets.create({ name: 'more' })).rejects.toMatchObject({
      code: 'unauthorized',
    })
    await expect(admin.tokens.create({ read: ['absent'] })).rejects.toThrow('There is no bucket "absent"')
  })

  test('tokens are deactivated, cloned and deleted', async () => {
    const { admin, withToken, newUser } = await scratchOrg(target)
    await admin.buckets.create({ name: 'raw' })
    const user = await newUser()
    const first = await admin.tokens.create({ description: 'app', write: ['raw'], user: user.name })
    const write = ({ token }: { token: string }) => withToken(token).write(point, { bucket: 'raw' })
    expect(await admin.tokens.deactivate('app')).toMatchObject({ status: 'inactive', userID: user.id })
    await expect(write(first)).rejects.toMatchObject({ stored: 0 })

    const second = await admin.tokens.clone('app')
    expect(second).toMatchObject({
      description: 'app (copy)',
      userID: user.id,
      permissions: first.permissions,
    })
    await write(second)
    await admin.tokens.activate(first)
    await write(first)

    await admin.tokens.update(second, { description: 'app' })
    await expect(admin.tokens.delete('app')).rejects.toThrow('Several tokens are named "app"')
    for (const token of [first, second]) expect(await admin.tokens.delete(token.id)).toBe(true)
    await expect(write(first)).rejects.toMatchObject({ code: 'unauthorized' })
  })

  test('an all-access token manages its own org and no other', async () => {
    const [own, other] = [await scratchOrg(target), await scratchOrg(target)]
    const admin = new InfluxAdmin(own.withToken((await own.admin.tokens.create({ allAccess: true })).token))
    const task = { name: 't', every: '1h', flux: 'buckets()', status: 'inactive' as const }
    expect(
      (await admin.apply({ buckets: [{ name: 'raw', labels: ['prod'] }], tasks: [task] })).changes,
    ).toHaveLength(3)
    const narrow = await admin.tokens.create({
      permissions: [
        { action: 'read', type: 'tasks' },
        { action: 'read', type: 'orgs' },
      ],
    })
    const reader = new InfluxAdmin(own.withToken(narrow.token))
    expect(names(await reader.tasks.list().toArray())).toEqual(['t'])
    await expect(reader.tasks.delete('t')).rejects.toThrow('unauthorized')
    await expect(admin.forOrg(other.org).buckets.create({ name: 'raw' })).rejects.toMatchObject({
      code: 'forbidden',
    })
    await expect(admin.forOrg(other.orgID).buckets.create({ name: 'raw' })).rejects.toMatchObject({
      code: 'unauthorized',
    })
  })
})
