import { open } from 'node:fs/promises'
import { codeOf } from './directory.js'

async function syncFile(path: string, flags: 'r' | 'r+'): Promise<void> {
  try {
    const file = await open(path, flags)
    await file.sync().finally(() => file.close())
  } catch (error) {
    // A missing segment was already acknowledged, and some file systems cannot sync a directory.
    const isHarmless = codeOf(error) === 'ENOENT' || (flags === 'r' && codeOf(error) === 'EINVAL')
    if (!isHarmless) throw error
  }
}

/** Syncs changed files to disk, off the event loop. Callers that arrive during one sync share the next. */
export class DeviceSync {
  readonly #files = new Set<string>()
  readonly #directories = new Set<string>()
  #running: Promise<void> | undefined
  #next: Promise<void> | undefined

  fileChanged(path: string): void {
    this.#files.add(path)
  }

  fileRemoved(path: string): void {
    this.#files.delete(path)
  }

  /** A new file survives a power cut only once its directory is synced too. Windows has no such call. */
  directoryChanged(path: string): void {
    if (process.platform !== 'win32') this.#directories.add(path)
  }

  /** Resolves once all changes so far are on disk. */
  flush(): Promise<void> {
    const running = this.#running ?? Promise.resolve()
    if (this.#files.size + this.#directories.size === 0) return running
    const start = (): Promise<void> => {
      this.#next = undefined
      return (this.#running = this.#flushChanged().finally(() => (this.#running = undefined)))
    }
    return (this.#next ??= running.then(start, start))
  }

  async #flushChanged(): Promise<void> {
    const [files, directories] = [[...this.#files], [...this.#directories]]
    this.#files.clear()
    this.#directories.clear()
    try {
      for (const path of files) await syncFile(path, 'r+')
      for (const path of directories) await syncFile(path, 'r')
    } catch (error) {
      for (const path of files) this.#files.add(path)
      for (const path of directories) this.#directories.add(path)
      throw error
    }
  }
}
