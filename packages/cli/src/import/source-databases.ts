import { ValidationError } from '@influx-orm/core'
import { excerpt, suggest } from '@influx-orm/core/internal/util'

/** Where a line of an InfluxDB 1 export is from, as the comments above it say. */
export interface Origin {
  readonly database: string
  readonly policy: string
}

export const NO_ORIGIN: Origin = { database: '', policy: '' }

const MAX_NAMES = 50

/** The origin of the lines below this comment. */
export function originAfter(comment: string, origin: Origin): Origin {
  const [, kind, name = ''] = /^\s*#\s*CONTEXT-(DATABASE|RETENTION-POLICY)\s*:(.*)/.exec(comment) ?? []
  if (kind === undefined) return origin
  return kind === 'DATABASE' ? { database: name.trim(), policy: '' } : { ...origin, policy: name.trim() }
}

/** Keeps the databases of one export from being merged. */
export class SourceDatabases {
  /** Each `database/policy` that has lines, and whether they are taken. */
  readonly #seen = new Map<string, boolean>()
  #firstDatabase: string | undefined
  #latest: { origin: Origin; isTaken: boolean } | undefined

  constructor(
    /** The name in `--source-database`. */
    private readonly wanted: string | undefined,
  ) {}

  /** Whether to import a line of this origin. Without a wanted database, a second one throws. */
  takes(origin: Origin): boolean {
    if (this.#latest?.origin !== origin) this.#latest = { origin, isTaken: this.#decide(origin) }
    return this.#latest.isTaken
  }

  /** Throws if no line was of the wanted database. */
  checkFound(): void {
    const { wanted } = this
    if (wanted === undefined || [...this.#seen.values()].includes(true)) return
    const fix = suggest(wanted, [...this.#seen.keys()].slice(0, MAX_NAMES))
    throw new ValidationError(`The file has no lines of ${excerpt(wanted)} for --source-database. ${fix}`)
  }

  warnings(): string[] {
    const taken = [...this.#seen].flatMap(([name, isTaken]) => (isTaken ? [name] : []))
    if (taken.length < 2) return []
    const names = excerpt(taken.join(', '), 200)
    return [`The retention policies ${names} were merged. To take one, give --source-database ${taken[0]!}.`]
  }

  #decide({ database, policy }: Origin): boolean {
    const { wanted } = this
    if (database === '') return wanted === undefined
    const name = policy === '' ? database : `${database}/${policy}`
    const first = (this.#firstDatabase ??= database)
    if (wanted === undefined && database !== first) {
      throw new ValidationError(
        `The file holds the databases ${excerpt(first)} and ${excerpt(database)}. Import each by itself, as with --source-database ${first}.`,
      )
    }
    const isTaken = wanted === undefined || wanted === database || wanted === name
    this.#seen.set(name, isTaken)
    return isTaken
  }
}
