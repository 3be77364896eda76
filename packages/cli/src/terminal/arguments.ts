import type { StoredType } from '@influx-orm/core'
import { InvalidArgumentError, Option, type Command } from 'commander'
import type { Terminal } from './terminal.js'

/** Reads `a,,c`, and keeps the empty names. `\,` is a comma in a name. */
export function cells(text: string): string[] {
  return text.split(/(?<!\\),/).map((name) => name.replaceAll('\\,', ',').trim())
}

/** Reads `a,b`, and adds to the same flag's earlier values. */
export function names(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...cells(text).filter(Boolean)]
}

/** Collects the values of a repeated flag as they are. */
export function lines(text: string, earlier: string[] = []): string[] {
  return [...earlier, text]
}

/** Reads `count=integer,zip=string`. The commands check the types. */
export function types(text: string, earlier: Record<string, StoredType> = {}): Record<string, StoredType> {
  // Only a comma after a type ends an entry, so a name may have one.
  const entries = text
    .split(/(?<==\s*\w+\s*),/)
    .filter((entry) => entry.trim() !== '')
    .map((entry) => {
      const [, name, type] = /^(.+)=\s*(\w+)$/.exec(entry.replaceAll('\\,', ',').trim()) ?? []
      if (name === undefined) throw new InvalidArgumentError('Write name=type, as in count=integer.')
      return [name.trim(), type as StoredType] as const
    })
  return { ...earlier, ...Object.fromEntries(entries) }
}

export function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text)
  throw new InvalidArgumentError('It must be a whole number.')
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices)
}

/** Adds the flags of the commands that write. */
export function addWriteFlags(command: Command, terminal: Terminal): Command {
  return command
    .option('--batch-size <points>', 'points per request (default: 5000)', wholeNumber)
    .option('--concurrency <requests>', 'maximum concurrent requests (default: 4)', wholeNumber)
    .option('--all-errors', 'report everything that is not stored, not only the first 100')
    .option('-q, --quiet', 'print only problems')
    .on('option:all-errors', () => (terminal.showsAllProblems = true))
    .on('option:quiet', () => (terminal.isQuiet = true))
}

/** Those of the flags that have these names. */
export function pick<Flags, Name extends keyof Flags>(
  flags: Flags,
  wanted: readonly Name[],
): Pick<Flags, Name> {
  return Object.fromEntries(wanted.map((name) => [name, flags[name]])) as Pick<Flags, Name>
}
