import { MAX_DELAY } from '../time/duration.js'

/** Lets callers wait until something has changed in a pipeline. */
export class Progress {
  readonly #waiting: (() => void)[] = []
  #keepAlive: NodeJS.Timeout | undefined

  /**
   * With `keepsAlive`, a waiting caller keeps the process alive. That is for a pipeline whose own timers do
   * not.
   */
  constructor(private readonly keepsAlive: boolean) {}

  readonly notify = (): void => {
    clearInterval(this.#keepAlive)
    this.#keepAlive = undefined
    for (const resolve of this.#waiting.splice(0)) resolve()
  }

  /** Resolves at the next change. */
  next(): Promise<void> {
    if (this.keepsAlive) this.#keepAlive ??= setInterval(() => {}, MAX_DELAY)
    return new Promise((resolve) => this.#waiting.push(resolve))
  }

  /** Resolves once `isDone` returns true, or earlier with the first value that `stopReason` returns. */
  async until<Reason>(
    isDone: () => boolean,
    stopReason?: () => Reason | undefined,
  ): Promise<Reason | undefined> {
    while (!isDone()) {
      const found = stopReason?.()
      if (found) return found
      await this.next()
    }
    return undefined
  }
}
