import { isRecord } from '@influx-orm/core/internal/util'
import { ApiError, NotSupported } from '../../api-error.js'
import { type Expression, nameOf, walk } from '../../flux/syntax/ast.js'
import { parse, syntaxProblems } from '../../flux/syntax/parser.js'
import { property } from '../../http/route.js'
import { type Body, records } from '../resource.js'
import { type DocumentKind, type Draft, durationIn, scheduleIn } from './documents.js'

const EMPTY_BUILDER = {
  buckets: [],
  tags: [],
  functions: [],
  aggregateWindow: { period: '', fillValues: false },
}

/** The server reads a level that it does not know as `UNKNOWN`. */
export function levelIn(body: Body, name: string): string {
  const level = property(body, name, 'string') ?? ''
  return ['OK', 'INFO', 'WARN', 'CRIT', 'ANY'].includes(level) ? level : 'UNKNOWN'
}

function thresholdJson(threshold: Body): Body {
  const type = property(threshold, 'type', 'string') ?? ''
  const [value, min = 0, max = 0] = ['value', 'min', 'max'].map((name) => property(threshold, name, 'number'))
  const common = {
    allValues: property(threshold, 'allValues', 'boolean') ?? false,
    level: levelIn(threshold, 'level'),
    type,
  }
  if (type === 'greater' || type === 'lesser') return { ...common, value: value ?? 0 }
  if (type !== 'range') throw new ApiError('invalid', `invalid threshold type ${type}`)
  if (min > max) throw new ApiError('invalid', "range threshold min can't be larger than max")
  const within = property(threshold, 'within', 'boolean') ?? false
  // The server leaves a bound of zero out.
  return { ...common, min: min || undefined, max: max || undefined, within }
}

/** A threshold check has to compare `_field` with exactly one name. */
async function queryProblem(text: string, needsField: boolean): Promise<string | false> {
  const file = await parse(text)
  const fields: string[] = []
  walk(file, (visited) => {
    const node = visited as Expression
    const isMatch =
      node.type === 'BinaryExpression' &&
      node.left.type === 'MemberExpression' &&
      nameOf(node.left.property) === '_field'
    if (isMatch && node.right.type === 'StringLiteral') fields.push(node.right.value)
    return true
  })
  return (
    syntaxProblems(file)[0]?.message ??
    (needsField && fields.length !== 1 && `expected a single field but got: [${fields.join(' ')}]`)
  )
}

async function details({ request, body }: Draft): Promise<Body> {
  const type = property(body, 'type', 'string') ?? ''
  if (type === 'custom') throw new NotSupported('custom checks')
  if (type !== 'threshold' && type !== 'deadman') throw new ApiError('invalid', `invalid check type ${type}`)
  const schedule = scheduleIn(body)
  if (schedule.every === undefined) throw new ApiError('invalid', 'Check Every must exist')
  const query = {
    text: '',
    editMode: '',
    name: '',
    builderConfig: EMPTY_BUILDER,
    ...(isRecord(body.query) && body.query),
  }
  const own =
    type === 'threshold'
      ? { thresholds: records(body, 'thresholds').map(thresholdJson) }
      : {
          timeSince: durationIn(body, 'timeSince'),
          staleTime: durationIn(body, 'staleTime'),
          reportZero: property(body, 'reportZero', 'boolean') ?? false,
          level: levelIn(body, 'level'),
        }
  const problem = await queryProblem(property(query, 'text', 'string') ?? '', type === 'threshold')
  if (problem && request.method === 'POST')
    throw new ApiError('invalid', `Could not create task from check: ${problem}`)
  if (problem)
    throw new NotSupported(`replacing a check by one that InfluxDB stores but cannot run: ${problem}`)
  return {
    type,
    query,
    ...schedule,
    ...own,
    statusMessageTemplate: property(body, 'statusMessageTemplate', 'string') ?? '',
    tags: body.tags ? records(body, 'tags') : null,
  }
}

export const checks: DocumentKind = {
  type: 'checks',
  title: 'Check',
  isTask: true,
  hasUniqueNames: true,
  missing: (id) => `check not found for key "${id}"`,
  details,
}
