import { flux } from '@influx-orm/core'
import { describe, expect, test } from 'vitest'
import { names, scratchOrg, v2Targets } from './test-support/scratch.js'

const YEARLY = '0 3 1 1 *'
const copy = flux`from(bucket: "raw") |> range(start: -1h) |> map(fn: (r) => ({r with _value: params.note})) |> to(bucket: "out")`

describe.each(await v2Targets())('tasks on $name', (target) => {
  async function start() {
    const scratch = await scratchOrg(target)
    await scratch.admin.apply({ buckets: [{ name: 'raw' }, { name: 'out' }] })
    await scratch.client.write('m v=1.5 1700000000000000000', { bucket: 'raw' })
    return scratch
  }

  test('a run executes the script at its time, and parameters stay values', async () => {
    const { admin, client } = await start()
    const note = 'a"}${x}\\b'
    const name = 'copy "${it}"'
    const task = await admin.tasks.create({ name, cron: YEARLY, flux: copy, params: { note } })
    expect(task).toMatchObject({
      name,
      cron: YEARLY,
      every: undefined,
      status: 'active',
      lastRunStatus: undefined,
    })

    const scheduledFor = new Date('2023-11-14T23:00:00Z')
    const run = await admin.tasks.runAndWait(name, { scheduledFor })
    expect(run).toMatchObject({ taskID: task.id, status: 'success', scheduledFor, error: undefined })
    const rows = await client.flux(flux`from(bucket: "out") |> range(start: 0)`).toArray()
    expect(rows).toMatchObject([{ _field: 'v', _value: note }])

    const again = await admin.tasks.wait(await admin.tasks.retry(run))
    expect(again).toMatchObject({ status: 'success', scheduledFor })
    const now = await admin.tasks.wait(await admin.tasks.run(task))
    const ids = async (filter = {}) => (await admin.tasks.runs(task, filter).toArray()).map(({ id }) => id)
    await expect.poll(async () => (await ids()).toSorted()).toEqual([run.id, again.id, now.id])
    expect(await ids({ limit: 1 })).toEqual([now.id])
    expect(await ids({ after: '-1h' })).toEqual([now.id])
    expect(await ids({ before: '2024-01-01T00:00:00Z' })).toHaveLength(2)
    expect(await admin.tasks.findRun(run)).toMatchObject({ id: run.id, status: 'success' })
    expect((await admin.tasks.logs(task).toArray()).filter(({ runID }) => runID === run.id)).toEqual(run.log)
    expect(run.log.at(-1)!.message).toBe('Completed(success)')
    expect(await admin.tasks.cancel(run)).toBe(false)
    expect(await admin.tasks.get(task)).toMatchObject({ lastRunStatus: 'success' })
  })

  test('a task runs by itself, at whole intervals', async () => {
    const { admin } = await scratchOrg(target)
    await admin.tasks.create({ name: 't', every: '2s', flux: 'buckets()' })
    const runs = () => admin.tasks.runs('t').toArray()
    await expect
      .poll(runs, { timeout: 20_000 })
      .toContainEqual(expect.objectContaining({ status: 'success' }))
    expect((await runs()).filter(({ scheduledFor }) => scheduledFor.getTime() % 2000 !== 0)).toEqual([])
  })

  test('a failed run gives its reason', async () => {
    const { admin } = await start()
    await admin.tasks.create({ name: 't', cron: YEARLY, flux: 'from(bucket: "absent") |> range(start: -1h)' })
    const reason = expect.stringContaining('could not find bucket "absent"')
    await expect(admin.tasks.runAndWait('t')).rejects.toMatchObject({ code: 'query_failed', message: reason })
    await expect
      .poll(() => admin.tasks.get('t'))
      .toMatchObject({ lastRunStatus: 'failed', lastRunError: reason })
  })

  test('a run for the future waits, and can be canceled', async () => {
    const { admin } = await start()
    const task = await admin.tasks.create({ name: 't', cron: YEARLY, flux: 'buckets()' })
    const run = await admin.tasks.run(task, { scheduledFor: '2099-01-01T00:00:00Z' })
    await expect(admin.tasks.wait(run, { maxWait: 50 })).rejects.toMatchObject({ code: 'timeout' })
    await expect(admin.tasks.wait(run, { signal: AbortSignal.timeout(30) })).rejects.toMatchObject({
      code: 'aborted',
    })
    expect(await admin.tasks.cancel(run)).toBe(true)
    expect(await admin.tasks.wait(run)).toMatchObject({ status: 'canceled', startedAt: undefined })
    expect(await admin.tasks.findRun({ ...run, id: '0000000000000001' })).toBeUndefined()
  })

  test('an update keeps the properties that it omits', async () => {
    const { admin } = await scratchOrg(target)
    const spec = {
      name: 't',
      every: '90m',
      offset: '1d',
      flux: copy,
      params: { note: 'a' },
      status: 'inactive' as const,
    }
    const task = await admin.tasks.create(spec)
    expect(task).toMatchObject({ every: '1h30m', offset: '24h' })
    expect(await admin.tasks.update('t', { description: 'Copies' })).toEqual({
      ...task,
      description: 'Copies',
    })
    expect(await admin.tasks.update('t', { name: 'u', cron: YEARLY })).toMatchObject({
      name: 'u',
      every: undefined,
      cron: YEARLY,
      offset: '24h',
    })
    await admin.tasks.update('u', { flux: 'import "array"\narray.from(rows: [params])', offset: '0s' })
    expect((await admin.tasks.update('u', { params: { n: 2n } })).flux).toBe(
      `import "array"\noption task = {name: "u", cron: "${YEARLY}"}\noption params = {n: 2}\narray.from(rows: [params])`,
    )
    await expect(admin.tasks.run('u')).rejects.toThrow('inactive task')
    expect(await admin.tasks.activate('u')).toMatchObject({ status: 'active', offset: undefined })
    expect(await admin.tasks.deactivate('u')).toMatchObject({ status: 'inactive', description: 'Copies' })
  })

  test('a script may bring its own option, and a clone has its labels', async () => {
    const { admin } = await scratchOrg(target)
    const script = '// Ours.\noption task = {\n  name: "own",\n  every: 1mo,\n}\nbuckets()'
    await admin.tasks.create({ flux: script, description: 'Lists', status: 'inactive', labels: ['a', 'b'] })
    await admin.tasks.labels('own').remove('b')
    const clone = await admin.tasks.clone('own', { name: 'copy', labels: ['c'] })
    expect(clone).toMatchObject({ name: 'copy', every: '1mo', description: 'Lists', status: 'inactive' })
    expect(names(await admin.tasks.labels(clone).list().toArray())).toEqual(['a', 'c'])
    expect(await admin.tasks.delete('own')).toBe(true)
    expect(await admin.tasks.list().toArray()).toEqual([clone])
    await expect(admin.tasks.create({ name: 't', cron: 'soon', flux: 'buckets()' })).rejects.toThrow(
      'cron invalid',
    )
  })

  test('eight services ensure one task at once, though the server lets names repeat', async () => {
    const { admin } = await scratchOrg(target)
    const spec = { name: 't', cron: YEARLY, flux: 'buckets()', labels: ['prod'] }
    const tasks = await Promise.all(Array.from({ length: 8 }, () => admin.tasks.ensure(spec)))
    const [only, ...more] = await admin.tasks.list().toArray()
    expect(more).toEqual([])
    expect(tasks).toEqual(Array(8).fill(only))

    await admin.tasks.deactivate('t')
    expect(await admin.tasks.ensure({ ...spec, cron: '0 4 1 1 *' })).toMatchObject({
      id: only!.id,
      cron: '0 4 1 1 *',
      status: 'inactive',
    })
  })

  test('more tasks than one page', async () => {
    const { admin } = await scratchOrg(target)
    const made = Array.from({ length: 120 }, (_, index) => `t${String(index).padStart(3, '0')}`)
    for (const name of made) await admin.tasks.create({ name, cron: YEARLY, flux: 'buckets()' })
    expect(names(await admin.tasks.list().toArray())).toEqual(made)
    expect(await admin.tasks.find('t119')).toMatchObject({ name: 't119' })
    expect(await admin.tasks.find('t120')).toBeUndefined()
  })
})
