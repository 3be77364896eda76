import {
  chmodSync,
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  statSync,
  unlinkSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { isRecord } from '../../util/checks.js'
import { InfluxError, messageOf } from '../../errors.js'

export const FILE_MODE = 0o600
export const CHECKPOINT_FILE = 'checkpoint'

/** The mode bit of a directory that is meant for many users. */
const STICKY = 0o1000
const SEGMENT_FILE = /^\d{16}\.segment$/
const OWN_FILE = /^(?:\d{16}\.segment(?:.*\.damaged)?|checkpoint|[\da-f-]+\.lock|lost\+found)$/

const ADVICE: Readonly<Record<string, string>> = {
  ENOSPC: 'The disk is full. Free some space, or lower spool.maxBytes.',
  EDQUOT: 'The disk quota is used up. Free some space, or lower spool.maxBytes.',
  EACCES: 'Choose a directory that this user can write.',
  EPERM: 'Choose a directory that this user owns, such as a new one inside it.',
  EROFS: 'Choose a directory on a disk that can be written.',
  EEXIST: 'Choose a path that is not a file.',
  ENOTDIR: 'Choose a path that is not inside a file.',
}

/** One file of records. It holds the points from `position` up to `end`. */
export interface Segment {
  readonly path: string
  readonly position: number
  end: number
  byteLength: number
}

export function codeOf(error: unknown): string {
  return isRecord(error) && typeof error.code === 'string' ? error.code : ''
}

/** An error whose message reads `The spool in <directory> <problem>`. */
export function spoolError(directory: string, problem: string, cause?: unknown): InfluxError {
  return new InfluxError(
    'spool_failed',
    `The spool in ${directory} ${problem}`,
    cause ? { cause } : undefined,
  )
}

/** Converts a file system error to a spool error with advice. `action` is a word such as `written`. */
export function diskError(directory: string, action: string, cause: unknown): InfluxError {
  if (cause instanceof InfluxError) return cause
  const problem = `cannot be ${action}: ${messageOf(cause)}. ${ADVICE[codeOf(cause)] ?? 'Check the disk.'}`
  return spoolError(directory, problem, cause)
}

/** Creates the directory if necessary, and makes it private. Returns the directories that got a new entry. */
export function preparePrivateDirectory(directory: string): string[] {
  const firstCreated = mkdirSync(directory, { recursive: true, mode: 0o700 })
  const { mode } = statSync(directory)
  if (process.platform !== 'win32' && (mode & 0o077) !== 0) {
    // Changing the mode of a directory such as /tmp would break other programs.
    if ((mode & STICKY) !== 0 || !readdirSync(directory).every((name) => OWN_FILE.test(name))) {
      throw spoolError(
        directory,
        'would share it with other files and users. Give it a directory of its own.',
      )
    }
    chmodSync(directory, mode & 0o700)
  }
  const parents: string[] = []
  for (let path = directory; firstCreated && path.startsWith(firstCreated); path = dirname(path)) {
    parents.push(dirname(path))
  }
  return parents
}

export function segmentPath(directory: string, position: number): string {
  return join(directory, `${String(position).padStart(16, '0')}.segment`)
}

/** The segments, oldest first. Each ends where the next begins. The end of the last is not known yet. */
export function listSegments(directory: string): Segment[] {
  const names = readdirSync(directory).filter((name) => SEGMENT_FILE.test(name))
  const positions = names.map((name) => parseInt(name, 10)).sort((a, b) => a - b)
  return positions.map((position, index) => {
    const path = segmentPath(directory, position)
    return { path, position, end: positions[index + 1] ?? Infinity, byteLength: statSync(path).size }
  })
}

/** Fills the buffer from a file, starting at `offset`. Returns the part that was filled. */
export function readInto(buffer: Buffer, path: string, offset: number): Buffer {
  const file = openSync(path, 'r')
  try {
    let length = 0
    for (let count = -1; count !== 0 && length < buffer.length; length += count) {
      count = readSync(file, buffer, length, buffer.length - length, offset + length)
    }
    return buffer.subarray(0, length)
  } finally {
    closeSync(file)
  }
}

/** Runs housekeeping whose failure loses no point. Returns whether it succeeded. */
export function attempt(work: () => void): boolean {
  try {
    work()
    return true
  } catch {
    return false
  }
}

export function removeFile(path: string): void {
  attempt(() => unlinkSync(path))
}
