import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { serveStore } from '../../test-support/server.js'
import { filesIn, NOW, tempDirectory } from '../../test-support/spool.js'
import { failure, gate, line, point, times } from '../../test-support/values.js'

const disk = vi.hoisted(() => ({
  isFull: false,
  readError: '',
  beforeSync: (_path: string): unknown => undefined,
  error: (code: string) => Object.assign(new Error(code), { code }),
}))

// A full disk takes the start of a write, and fails the next call.
vi.mock('node:fs', async (original) => {
  const fs = await original<any>()
  const failing =
    (name: string, code: () => string) =>
    (...args: unknown[]) => {
      if (code()) throw disk.error(code())
      return fs[name](...args)
    }
  return {
    ...fs,
    writevSync: (file: number, buffers: Buffer[], offset: number) =>
      fs.writevSync(file, disk.isFull ? buffers.slice(0, 1) : buffers, offset),
    writeSync: failing('writeSync', () => (disk.isFull ? 'ENOSPC' : '')),
    readSync: failing('readSync', () => disk.readError),
  }
})

vi.mock('node:fs/promises', async (original) => {
  const fs = await original<any>()
  const open = async (path: string, flags: string) => {
    const file = await fs.open(path, flags)
    const sync = async () => {
      await disk.beforeSync(path)
      await file.sync()
    }
    return { sync, close: () => file.close() }
  }
  return { ...fs, open }
})

async function start(status: number, spool = {}) {
  onTestFinished(() => void Object.assign(disk, { isFull: false, readError: '', beforeSync() {} }))
  const [server, directory, onError, onDrop] = [await serveStore(status), tempDirectory(), vi.fn(), vi.fn()]
  const writer = server.client().writer({ spool: { directory, onError, ...spool }, onDrop, onRetry() {} })
  const reopen = async () => {
    const next = await serveStore()
    await next.client().writer({ spool: { directory } }).close()
    return next.stored
  }
  return { server, directory, writer, onError, onDrop, reopen }
}

describe('a full disk', () => {
  it('rejects write, is reported once, and the points are still sent in order', async () => {
    const { server, writer, onError } = await start(204)
    await writer.write(point(0))
    disk.isFull = true
    const error = await failure(writer.write(point(1)))
    expect(error).toMatchObject({
      code: 'spool_failed',
      message: expect.stringContaining('The disk is full'),
    })
    writer.push(point(2))
    await writer.flush()
    await failure(writer.write(times(20_000, (n) => point(3 + n))))
    disk.isFull = false
    await writer.write(point(20_003))
    await writer.close()
    expect(server.stored).toEqual(times(20_004, line))
    expect(onError.mock.calls).toEqual([[error]])
  })

  it('gets the points that waited in memory once it has room again', async () => {
    const { writer, reopen } = await start(503)
    await writer.write(point(0))
    disk.isFull = true
    await failure(writer.write(point(1)))
    disk.isFull = false
    await writer.write(point(2))
    await writer.close(NOW)
    expect(await reopen()).toEqual(times(3, line))
  })

  it('reports on an aborted close just the points that it never took', async () => {
    const { writer, reopen } = await start(503)
    await writer.write(point(0))
    disk.isFull = true
    writer.push([point(1), point(2)])
    expect(await failure(writer.close(NOW))).toMatchObject({ failed: 2, lines: [line(1), line(2)] })
    expect(await reopen()).toEqual([line(0)])
  })
})

it('reads again after a failure to read', async () => {
  const { server, writer, onError } = await start(204)
  await writer.write(point(0))
  disk.readError = 'EMFILE'
  const flushing = writer.flush()
  await vi.waitFor(() => expect(onError).toHaveBeenCalledOnce())
  disk.readError = ''
  await flushing
  expect(server.stored).toEqual([line(0)])
})

it('sets aside a segment that gives an I/O error, and goes on', async () => {
  const { server, directory, writer } = await start(503)
  await writer.write(point(0))
  await writer.close(NOW)
  server.status = 204
  disk.readError = 'EIO'
  const next = server.client().writer({ spool: { directory }, onDrop() {} })
  expect(await failure(next.flush())).toMatchObject({ code: 'spool_damaged', failed: 1 })
  disk.readError = ''
  await next.write(point(1))
  await next.close()
  expect(server.stored).toEqual([line(1)])
  expect(filesIn(directory)).toEqual([expect.stringMatching(/segment\.damaged$/)])
})

describe('syncing to disk', () => {
  it("with 'always' comes before write resolves, and is shared by writes that wait together", async () => {
    const { writer, directory } = await start(503, { sync: 'always' })
    const [device, synced, done] = [gate(), [] as string[], vi.fn()]
    disk.beforeSync = (path) => path.startsWith(directory) && synced.push(path) && device.opened
    const writing = Promise.all(times(50, (n) => writer.write(point(n)).then(done)))
    await vi.waitFor(() => expect(synced).toHaveLength(1))
    expect(done).not.toHaveBeenCalled()
    device.open()
    await writing
    expect(synced).toEqual([
      expect.stringMatching(/\.segment$/),
      ...(process.platform === 'win32' ? [] : [directory]),
    ])
  })

  it('by default follows without holding write up', async () => {
    const { writer, directory } = await start(503, { sync: 20 })
    const synced = vi.fn()
    disk.beforeSync = (path) => path.startsWith(directory) && synced()
    await writer.write(point(1))
    expect(synced).not.toHaveBeenCalled()
    await vi.waitFor(() => expect(synced).toHaveBeenCalled())
  })

  it("rejects write with 'always' when it fails", async () => {
    const { writer } = await start(503, { sync: 'always' })
    disk.beforeSync = () => Promise.reject(disk.error('EIO'))
    expect((await failure(writer.write(point(1)))).message).toContain('cannot be flushed: EIO')
  })
})
