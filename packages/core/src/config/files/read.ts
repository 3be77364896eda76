import { isUtf8 } from 'node:buffer'
import { closeSync, openSync, readSync } from 'node:fs'
import { isRecord } from '../../util/checks.js'
import { messageOf, ValidationError } from '../../errors.js'

const MAX_BYTES = 4 * 1024 * 1024

const PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'this user may not read it',
}

/** Reads at most one byte past the limit. Checking the size first would not work for a pipe or a device. */
function readStart(path: string | URL): Buffer {
  const bytes = Buffer.allocUnsafe(MAX_BYTES + 1)
  const file = openSync(path, 'r')
  try {
    let length = 0
    for (let count = -1; count !== 0; length += count) {
      count = readSync(file, bytes, length, bytes.length - length, null)
    }
    return Buffer.from(bytes.subarray(0, length))
  } finally {
    closeSync(file)
  }
}

/** Reads a file of settings or certificates. `what` names it in the error. */
export function readSmallFile(path: string | URL, what: string): Buffer {
  let bytes: Buffer
  try {
    bytes = readStart(path)
  } catch (error) {
    // A private key pasted in place of its path must not be shown. The cause contains it too, so omit that.
    if (String(path).includes('-----BEGIN')) throw new ValidationError(`${what} must be the path of a file.`)
    const problem = PROBLEMS[isRecord(error) ? String(error.code) : ''] ?? messageOf(error)
    throw new ValidationError(`Cannot read ${String(path)} (${what}): ${problem}.`, [], { cause: error })
  }
  if (bytes.length <= MAX_BYTES) return bytes
  throw new ValidationError(`Cannot read ${String(path)} (${what}): it is over 4 MiB.`)
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. Other bytes are decoded as `legacy`. */
export function decodeText(bytes: Buffer, legacy: 'latin1' | 'utf8'): string {
  const isLittle = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)
  const isBig = (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0)
  const pairs = (): Buffer => Buffer.from(bytes.subarray(0, bytes.length & ~1))
  const text =
    isLittle || isBig
      ? (isBig ? pairs().swap16() : pairs()).toString('utf16le')
      : bytes.toString(isUtf8(bytes) ? 'utf8' : legacy)
  return text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n')
}
