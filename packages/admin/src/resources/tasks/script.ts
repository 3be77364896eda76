import { flux, ValidationError, type FluxSource, type FluxValue } from '@influx-orm/core'
import { fluxString, withPreamble } from '@influx-orm/core/internal/flux-text'
import { describe, invalid, isPlainObject, nonEmptyText } from '@influx-orm/core/internal/util'
import { formatSeconds, toInterval, toSeconds } from '../common/durations.js'
import { fluxText } from '../common/input.js'

/** What goes into a task's script. */
export interface ScriptParts {
  name?: string
  every?: string
  cron?: string
  offset?: string
  flux?: string | FluxSource
  params?: Readonly<Record<string, FluxValue>>
}

/** Matches strings and comments (so that their contents are skipped), the start of an option's record, and braces. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\/\/[^\n]*|\boption\s+(\w+)\s*=\s*\{|[{}]/gs

/** Takes the statement `option <name> = {…}` out of a script. */
export function takeOption(script: string, name: string): { option: string | undefined; rest: string } {
  let start = 0
  let depth = 0
  for (const { 0: token, 1: option, index } of script.matchAll(TOKEN)) {
    if (depth === 0) {
      if (option === name) [start, depth] = [index, 1]
    } else if (token === '{') {
      depth++
    } else if (token === '}' && --depth === 0) {
      const rest = script.slice(0, start) + script.slice(index + 1).replace(/^[ \t]*\r?\n/, '')
      return { option: script.slice(start, index + 1), rest }
    }
  }
  return { option: undefined, rest: script }
}

/** The properties of an `option task` that a spec cannot set, and that must be preserved. */
function otherProperties(option = ''): string[] {
  return option.replace(TOKEN, ' ').match(/\b(?:concurrency|retry)\s*:\s*\d+/g) ?? []
}

function taskOption({ name, every, cron, offset }: ScriptParts, own: string | undefined): string {
  if ((every === undefined) === (cron === undefined)) {
    throw new ValidationError('A task needs one schedule: set either every or cron.')
  }
  const delay = offset === undefined ? 0 : toSeconds(offset, 'offset', -Infinity)
  const properties = [
    `name: ${fluxString(nonEmptyText(name, 'name'))}`,
    cron === undefined
      ? `every: ${toInterval(every, 'every')}`
      : `cron: ${fluxString(nonEmptyText(cron, 'cron'))}`,
    // The server reads an offset with Go's parser, which has no days.
    ...(delay === 0 ? [] : [`offset: ${formatSeconds(delay, 'h')}`]),
    ...otherProperties(own),
  ]
  return `option task = {${properties.join(', ')}}`
}

/**
 * A task's whole script: its imports, `option task`, `option params` and the rest. The same parts always give
 * the same text. Flux with an `option task` of its own keeps it, unless a name or a schedule is given.
 */
export function taskScript(parts: ScriptParts): string {
  const { name, every, cron, offset, params } = parts
  if (params !== undefined && !isPlainObject(params)) {
    throw invalid('params', `must be an object, got ${describe(params)}.`)
  }
  const ownTask = takeOption(fluxText(parts.flux, 'flux'), 'task')
  const ownParams = takeOption(ownTask.rest, 'params')
  const keepsOwn = [name, every, cron, offset].every((part) => part === undefined)
  const values = params && flux`option params = ${params}`
  const head = [
    (keepsOwn ? ownTask.option : undefined) ?? taskOption(parts, ownTask.option),
    values?.body ?? ownParams.option,
  ]
  return withPreamble(
    ownParams.rest,
    values?.preamble.imports ?? [],
    head.filter((statement) => statement !== undefined),
  )
}
