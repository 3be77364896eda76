import { fork, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'

/** A process of the benchmark that replies to messages. */
export class Child {
  readonly #process: ChildProcess

  constructor(file: string, argument: unknown = null, flags: readonly string[] = []) {
    this.#process = fork(new URL(file, import.meta.url), [JSON.stringify(argument)], {
      execArgv: [...process.execArgv, '--expose-gc', ...flags],
    })
  }

  /** Sends a message, if there is one, and waits for the next that comes back. */
  ask<Reply>(message?: object): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const onExit = (): void => reject(new Error('A process of the benchmark failed.'))
      this.#process.once('exit', onExit).once('message', (reply) => {
        this.#process.off('exit', onExit)
        resolve(reply as Reply)
      })
      if (message) this.#process.send(message)
    })
  }

  async stop(): Promise<void> {
    this.#process.disconnect()
    await once(this.#process, 'exit')
  }
}
