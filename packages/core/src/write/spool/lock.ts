import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { hostname, uptime } from 'node:os'
import { join } from 'node:path'
import zlib from 'node:zlib'
import { attempt, codeOf, FILE_MODE, removeFile, spoolError } from './directory.js'

/**
 * A lock is an empty file. Its name has the process id, and hashes of the host name and of the process's
 * start time.
 */
const LOCK_FILE = /^([1-9]\d{0,9})-([\da-f]{8})-([\da-f]{8})-[\da-f]{8}\.lock$/
const UNKNOWN_START = '00000000'
const HEARTBEAT = 2_000
/** The lock of another host or container is stale once it has had no heartbeat for this long. */
const STALE_AFTER = 10_000
const ATTEMPTS = 4

function hash(text: string): string {
  return zlib.crc32(text).toString(16).padStart(8, '0')
}

/**
 * On Linux, a hash that distinguishes a process from earlier ones with the same id, even across reboots. A
 * zombie has none.
 */
function startOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1')
    // The fields after the command name, which may contain spaces. The state is the first, and the start time
    // the 20th.
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ')
    if (fields[0] === 'Z') return undefined
    return hash(readFileSync('/proc/sys/kernel/random/boot_id', 'latin1') + fields[19]!)
  } catch {
    return UNKNOWN_START
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}

/** Describes the owner of a lock, if it is alive. */
function livingOwner(path: string, [, id, host, start]: RegExpExecArray): string | undefined {
  const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs
  if (modified === undefined) return undefined
  const age = Date.now() - modified
  if (host !== hash(hostname())) {
    return Math.abs(age) < STALE_AFTER ? 'a process of another host or container' : undefined
  }
  const pid = Number(id)
  if (!exists(pid)) return undefined
  const actual = startOf(pid)
  const isSame =
    start === UNKNOWN_START || actual === UNKNOWN_START ? age < uptime() * 1000 : actual === start
  if (!isSame) return undefined
  return pid === process.pid ? 'another writer of this process' : `process ${pid}`
}

/** Removes the locks of dead processes, and describes a living owner other than `ownName`. */
function findOwner(directory: string, ownName: string): string | undefined {
  for (const name of readdirSync(directory)) {
    const match = name === ownName ? null : LOCK_FILE.exec(name)
    if (!match) continue
    const owner = livingOwner(join(directory, name), match)
    if (owner) return owner
    removeFile(join(directory, name))
  }
  return undefined
}

/**
 * Locks a spool's directory for one writer, and returns the function that unlocks it. Each contender creates
 * its own file before it looks for others, so two can never both win.
 */
export function lockDirectory(directory: string): () => void {
  const start = startOf(process.pid) ?? UNKNOWN_START
  const name = `${process.pid}-${hash(hostname())}-${start}-${hash(String(Math.random()))}.lock`
  const path = join(directory, name)
  for (let tries = 1; ; tries++) {
    writeFileSync(path, '', { flag: 'wx', mode: FILE_MODE })
    const owner = findOwner(directory, name)
    if (!owner) break
    removeFile(path)
    if (tries === ATTEMPTS) {
      throw spoolError(directory, `is in use by ${owner}. Give each writer a directory of its own.`)
    }
    // Two contenders that start together both back off, so each waits a random few milliseconds.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1 + Math.random() * 10)
  }
  const heartbeat = setInterval(
    () => attempt(() => utimesSync(path, new Date(), new Date())),
    HEARTBEAT,
  ).unref()
  return () => {
    clearInterval(heartbeat)
    removeFile(path)
  }
}
