import { ValidationError } from '@influx-orm/core'
import type { Stats } from 'node:fs'
import { open, realpath, rename, rm, stat, type FileHandle } from 'node:fs/promises'
import { promisify } from 'node:util'
import { gzip } from 'node:zlib'

async function statsOf(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path)
  } catch (error) {
    if ((error as { code?: string }).code !== 'ENOENT') throw error
    return undefined
  }
}

/**
 * The output file of a copy. When it replaces an existing file, it is written to `NAME.partial` and renamed at the
 * end. A resumed copy can append to it, because an unfinished file is truncated to its last complete slice and
 * each batch is a separate gzip member.
 */
export class OutputFile {
  #size: number
  #sizeOfWholeSlices: number

  private constructor(
    private readonly handle: FileHandle,
    private readonly stats: Stats,
    private readonly isGzipped: boolean,
    private readonly replacement: { from: string; to: string } | undefined,
  ) {
    this.#size = this.#sizeOfWholeSlices = stats.size
  }

  static async open(path: string, mode: 'create' | 'overwrite' | 'resume'): Promise<OutputFile> {
    const old = await statsOf(path)
    if (old && mode === 'create')
      throw new ValidationError(`${path} already exists. Give --overwrite to replace it.`)
    // Write through a symlink instead of replacing it. A device or a pipe is written to directly.
    const target = old?.isFile() ? await realpath(path) : path
    const partial = `${target}.partial`
    if (mode !== 'resume' && old?.isFile() !== false) await rm(partial, { force: true })
    const replaces = mode === 'resume' ? (await statsOf(partial)) !== undefined : old?.isFile() === true
    const isNew = mode !== 'resume' && (replaces || !old)
    const handle = await open(replaces ? partial : target, isNew ? 'ax' : 'a', old?.mode)
    const replacement = replaces ? { from: partial, to: target } : undefined
    return new OutputFile(handle, await handle.stat(), /\.gz$/i.test(path), replacement)
  }

  async append(text: string): Promise<void> {
    const bytes = this.isGzipped ? await promisify(gzip)(text) : Buffer.from(text)
    await this.handle.appendFile(bytes)
    this.#size += bytes.length
  }

  endSlice(): void {
    this.#sizeOfWholeSlices = this.#size
  }

  async close(isComplete: boolean): Promise<void> {
    const { handle, replacement } = this
    try {
      if (!this.stats.isFile()) return
      if (!isComplete) await handle.truncate(this.#sizeOfWholeSlices)
      await handle.sync()
    } finally {
      await handle.close()
    }
    if (isComplete && replacement) await rename(replacement.from, replacement.to)
  }
}
