import type { DeleteOptions } from '@influx-orm/core'
import { checkSigned, MAX_TIME, MIN_TIME } from '@influx-orm/core/internal/time'
import { checkKeys, invalid, isRecord } from '@influx-orm/core/internal/util'
import type { ModelDescription } from '../model/description.js'
import { conjuncts } from './condition.js'
import { FILTER_KEYS } from './read.js'
import { toScope } from './scope.js'
import type { Range } from './types.js'

/**
 * Checks a delete. Returns `undefined` if it matches nothing, and throws for a condition that servers cannot
 * express.
 */
export function toDeletion(
  model: ModelDescription,
  query: { range?: Range; where?: unknown },
): Pick<DeleteOptions, 'start' | 'stop' | 'tags'> | undefined {
  checkKeys(query, FILTER_KEYS, 'the query of delete')
  const bounds = isRecord(query.range) ? Object.values(query.range) : []
  if (bounds.length === 0 || bounds.includes(undefined)) {
    throw invalid('range', 'of a delete needs a start, a stop or both, and neither may be undefined.')
  }
  checkSigned(query.range!.start, 'range.start')
  checkSigned(query.range!.stop, 'range.stop')
  if ('where' in query && query.where === undefined) {
    throw invalid('where', 'is undefined. Leave it out if you mean to delete every series.')
  }
  const { start = MIN_TIME, stop = MAX_TIME + 1n, where, isEmpty } = toScope(model, query)

  const tags = new Map<string, string>()
  let isContradictory = false
  for (const test of conjuncts(where)) {
    if (test.kind !== 'eq' || test.column.role !== 'tag' || test.value === '') {
      throw invalid(
        'where',
        'of a delete takes only tags that equal one value, which is all that InfluxDB can delete by.',
      )
    }
    isContradictory ||= (tags.get(test.column.name) ?? test.value) !== test.value
    tags.set(test.column.name, test.value as string)
  }
  return isEmpty || isContradictory ? undefined : { start, stop, tags: Object.fromEntries(tags) }
}
