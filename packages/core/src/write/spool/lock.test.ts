import { spawnSync } from 'node:child_process'
import { utimesSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect, it } from 'vitest'
import { filesIn, tempDirectory } from '../../test-support/spool.js'
import { lockDirectory } from './lock.js'

/** A directory with a lock like that of this process, but for the parts that are given. */
function lockedBy(other: { pid?: number; host?: string; start?: string }) {
  const directory = tempDirectory()
  const unlock = lockDirectory(directory)
  const [pid, host, start, rest] = basename(filesIn(directory)[0]!).split('-')
  unlock()
  const path = join(directory, [other.pid ?? pid, other.host ?? host, other.start ?? start, rest].join('-'))
  writeFileSync(path, '')
  return { directory, path }
}

it('admits one writer at a time', () => {
  const directory = tempDirectory()
  const unlock = lockDirectory(directory)
  expect(() => lockDirectory(directory)).toThrow('is in use by another writer of this process')
  unlock()
  lockDirectory(directory)()
  expect(filesIn(directory)).toEqual([])
})

it('takes over from a process that has ended', () => {
  const { directory } = lockedBy({ pid: spawnSync(process.execPath, ['--version']).pid })
  lockDirectory(directory)()
  expect(filesIn(directory)).toEqual([])
})

it.runIf(process.platform === 'linux')(
  'takes over from an earlier process with the same id, as in a container',
  () => {
    const { directory } = lockedBy({ start: '12345678' })
    lockDirectory(directory)()
    expect(filesIn(directory)).toEqual([])
  },
)

it('takes over from another host only once its heartbeat has stopped', () => {
  const { directory, path } = lockedBy({ host: '12345678' })
  expect(() => lockDirectory(directory)).toThrow('another host or container')
  utimesSync(path, new Date(), new Date(Date.now() - 11_000))
  lockDirectory(directory)()
  expect(filesIn(directory)).toEqual([])
})
