import { fork, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import type { Report, Task } from './writing-process.js'

/** Runs the writing process, and starts it again where it was after a kill. */
export class Producer {
  /** The latest report of each process so far. */
  readonly #reports: Report[] = []
  #process: ChildProcess | undefined

  constructor(private readonly task: Omit<Task, 'from'>) {}

  get latest(): Report {
    return this.#reports.at(-1)!
  }

  /** How many points are written and no longer buffered. Throws if the process has failed. */
  get delivered(): number {
    if (this.#process?.exitCode) throw new Error('The writing process failed.')
    return this.latest.written - this.latest.buffered
  }

  total(count: 'retried' | 'dropped' | 'recovered'): number {
    return this.#reports.reduce((sum, report) => sum + report[count], 0)
  }

  /** Resolves once the process has opened its writer. */
  async start(): Promise<void> {
    const task: Task = { ...this.task, from: this.#reports.at(-1)?.written ?? 0 }
    const index = this.#reports.length
    const child = (this.#process = fork(new URL('writing-process.ts', import.meta.url)))
    child.on('message', (report: Report) => (this.#reports[index] = report)).send(task)
    await Promise.race([once(child, 'message'), once(child, 'exit')])
    if (this.#reports.length === index) throw new Error('The writing process did not start.')
  }

  async kill(): Promise<void> {
    if (this.#process?.kill('SIGKILL')) await once(this.#process, 'close')
  }

  /** Resolves once the process has written everything, and closed its writer. */
  async finish(): Promise<void> {
    const child = this.#process!
    if (child.exitCode === null && child.signalCode === null) await once(child, 'close')
    if (child.exitCode !== 0) throw new Error('The writing process failed.')
  }
}
