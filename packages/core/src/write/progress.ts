import { MAX_DELAY } from '../time/duration.js'

/** Lets callers wait until something has changed in a pipeline. */
export class Progress {
  readonly #waiting: (() => void)[] = []
  #keepAlive: NodeJS.Timeout | undefined

  /** `keepsAlive` makes a waiting caller keep the process alive, for a pipeline whose own timers do not. */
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

  /** Resolves once `isDone`, or earlier with the first value that `obstacle` gives. */
  async until<Obstacle>(
    isDone: () => boolean,
    obstacle?: () => Obstacle | undefined,
  ): Promise<Obstacle | undefined> {
    while (!isDone()) {
      const found = obstacle?.()
      if (found) return found
      await this.next()
    }
    return undefined
  }
}
