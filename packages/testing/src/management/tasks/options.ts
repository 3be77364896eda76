import { fluxString } from '@influx-orm/core/internal/flux-text'
import { addDuration, parseDuration, type DurationParts } from '@influx-orm/core/internal/time'
import { ApiError } from '../../api-error.js'
import { type Expression, type File, nameOf, type Property, valueOf } from '../../flux/syntax/ast.js'
import { loadParser, parse, syntaxProblems } from '../../flux/syntax/parser.js'
import { SECOND } from '../../go/time.js'
import { parseCron } from './cron.js'
import type { TaskOptions } from './state.js'

function invalid(problem: string): ApiError {
  return new ApiError('invalid', `invalid options: ${problem}`)
}

/** The record of `option task`. The server reads it from the syntax tree, so only literals count. */
function optionRecord(file: File): { properties: readonly Property[] } {
  const [init, ...more] = file.body.flatMap((statement) => {
    const assignment = statement.type === 'OptionStatement' ? statement.assignment : undefined
    return assignment?.type === 'VariableAssignment' && assignment.id.name === 'task' ? [assignment.init] : []
  })
  if (!init) throw invalid('no task options defined')
  if (more.length > 0) throw invalid('multiple task options defined')
  if (init.type !== 'ObjectExpression')
    throw invalid(`task option expected to be object literal, but found "${init.type}"`)
  return init
}

function unreadable(name: string): ApiError {
  return invalid(`failed to parse field '${name}' in task options`)
}

function textOf(expression: Expression, name: string): string {
  if (expression.type !== 'StringLiteral') throw unreadable(name)
  return expression.value
}

function durationOf(expression: Expression, name: string): { text: string; length: DurationParts } {
  const isNegated = name === 'offset' && expression.type === 'UnaryExpression' && expression.operator === '-'
  const literal = isNegated ? expression.argument : expression
  if (literal.type !== 'DurationLiteral') throw unreadable(name)
  const text = literal.values.reduce(
    (all, { magnitude, unit }) => `${all}${magnitude}${unit}`,
    isNegated ? '-' : '',
  )
  const length = parseDuration(text)
  if (!length) throw unreadable(name)
  return { text, length }
}

export async function readOptions(source: string): Promise<TaskOptions> {
  const file = await parse(source)
  const [problem] = syntaxProblems(file)
  if (problem) throw invalid(problem.message)
  const given = new Map(
    optionRecord(file).properties.map((property) => [nameOf(property.key), valueOf(property)]),
  )
  const read = <T>(name: string, reader: (expression: Expression, name: string) => T): T | undefined =>
    given.has(name) ? reader(given.get(name)!, name) : undefined

  const name = read('name', textOf)
  if (name === undefined) throw invalid('missing required option: name')
  if (given.has('cron') && given.has('every')) throw invalid('cannot use both cron and every in task options')
  if (!given.has('cron') && !given.has('every')) throw invalid('missing required option: cron or every')
  const [cron, every, offset] = [read('cron', textOf), read('every', durationOf), read('offset', durationOf)]

  const interval = every ? addDuration(0n, every.length) : SECOND
  const delay = offset?.length.nanoseconds ?? 0n
  const violation =
    (name === '' && 'name required') ||
    ((cron === '' || interval === 0n) && 'must specify exactly one of either cron or every') ||
    (interval < SECOND && 'every option must be at least 1 second') ||
    (interval % SECOND !== 0n && 'every option must be expressible as whole seconds') ||
    (delay % SECOND !== 0n && 'offset option must be expressible as whole seconds')
  if (violation) throw invalid(`invalid options: ${violation}`)
  if (cron !== undefined) parseCron(cron)
  const unit = /mo|[dwy]/.exec(offset?.text ?? '')?.[0]
  if (unit) {
    const reason = `time: unknown unit "${unit}" in duration "${offset!.text}"`
    throw new ApiError('internal error', `unexpected error parsing time: ${reason}`)
  }
  return { name, every, cron, offset: delay }
}

/** Writes changes into a script's `option task`. As on the real server, this formats the whole script. */
export async function editOptions(
  source: string,
  changes: Partial<Record<'name' | 'every' | 'cron' | 'offset', string>>,
): Promise<string> {
  const edits = Object.entries(changes).filter(([, value]) => value)
  if (edits.length === 0) return source
  if (changes.every && changes.cron) throw new ApiError('invalid', 'cannot specify both every and cron')
  const literals = edits.map(([key, value]) => {
    if (key === 'name' || key === 'cron') return `${key}: ${fluxString(value)}`
    if (parseDuration(value)) return `${key}: ${value}`
    throw new ApiError('invalid', `${key} is not a duration`)
  })
  const file = await parse(source)
  const record = optionRecord(file)
  const properties = [...record.properties]
  const slotOf = ({ key }: Property): string => nameOf(key).replace('cron', 'every')
  for (const edit of optionRecord(await parse(`option task = {${literals.join(', ')}}`)).properties) {
    const index = properties.findIndex((property) => slotOf(property) === slotOf(edit))
    properties[index < 0 ? properties.length : index] = edit
  }
  const dropsOffset = parseDuration(changes.offset ?? '')?.nanoseconds === 0n
  record.properties = properties.filter((property) => !(dropsOffset && slotOf(property) === 'offset'))
  return (await loadParser()).format_from_js_file(file)
}
