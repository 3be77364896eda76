import type { Environment } from '@influx-orm/core'
import { SingleBar } from 'cli-progress'
import { pluralize, formatCount } from '../format.js'

type Output = NodeJS.WritableStream & { isTTY?: boolean; columns?: number }

/** What the command needs of `process`. */
export interface Host extends Pick<NodeJS.EventEmitter, 'once' | 'off'> {
  readonly stdin: NodeJS.ReadableStream & { isTTY?: boolean; destroy(): unknown }
  readonly stdout: Output
  readonly stderr: Output
  readonly env: Environment
}

/** The exit codes. */
export const Exit = { ok: 0, incomplete: 1, input: 2, server: 3, interrupted: 130 } as const

const MAX_PROBLEMS = 100
const BAR_WIDTH = 24
/** The approximate width of the numbers beside the bar. */
const STATUS_WIDTH = 56

/** Escapes control characters, so that text from a file or a server cannot control the terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  )
}

/** Such as `45s`, `3m 05s` or `2h 10m`. */
function timeSpan(seconds: number): string {
  const whole = Math.ceil(seconds)
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0')
  if (whole < 60) return `${whole}s`
  if (whole < 3600) return `${Math.floor(whole / 60)}m ${two(whole % 60)}s`
  return `${Math.floor(whole / 3600)}h ${two((whole % 3600) / 60)}m`
}

/** Writes messages to standard error, which leaves standard output for data. */
export class Terminal {
  isQuiet = false
  showsAllProblems = false
  #problems = 0
  #bar: SingleBar | undefined
  #status = ''
  #startedAt: number | undefined

  constructor(
    readonly host: Host,
    /** Aborted by Ctrl-C. */
    readonly signal: AbortSignal,
  ) {}

  get showsProgress(): boolean {
    return this.host.stderr.isTTY === true && !this.isQuiet
  }

  /** Prints a line unless `--quiet` is set. */
  note(line: string): void {
    if (!this.isQuiet) this.print(line)
  }

  print(line: string): void {
    this.endProgress()
    this.host.stderr.write(`${printable(line)}\n`)
  }

  warn(warnings: readonly string[]): void {
    for (const warning of warnings) this.print(`warning: ${warning}`)
  }

  /** Reports one of what may be millions of bad rows. */
  problem(line: string): void {
    if (++this.#problems <= MAX_PROBLEMS || this.showsAllProblems) this.print(line)
    else if (this.#problems === MAX_PROBLEMS + 1)
      this.print('Further problems are only counted. --all-errors shows them.')
  }

  /** Shows how many things are done. With the `share` of the whole that they are, it adds a bar and the time left. */
  progress(count: number, noun: string, share: number | undefined): void {
    if (!this.showsProgress) return
    const seconds = (performance.now() - (this.#startedAt ??= performance.now())) / 1000
    const parts = [pluralize(count, noun)]
    if (seconds > 0.2) parts.push(`${formatCount(Math.round(count / seconds))}/s`)
    if (share !== undefined) {
      const done = Math.min(1, share)
      const width = Math.max(0, Math.min(BAR_WIDTH, (this.host.stderr.columns ?? 80) - STATUS_WIDTH))
      parts.unshift(`${'█'.repeat(Math.round(done * width)).padEnd(width, '░')} ${Math.floor(done * 100)}%`)
      if (seconds > 0.2 && done > 0) parts.push(`${timeSpan(seconds / done - seconds)} left`)
    }
    this.#status = parts.join('  ')
    if (this.#bar) return this.#bar.update(count)
    this.#bar = new SingleBar({
      stream: this.host.stderr,
      format: () => this.#status,
      clearOnComplete: true,
      linewrap: true,
    })
    this.#bar.start(Infinity, count)
  }

  endProgress(): void {
    this.#bar?.stop()
    this.#bar = undefined
  }
}
