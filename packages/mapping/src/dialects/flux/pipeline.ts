import { flux, UnsupportedError, type FluxFragment } from '@influx-orm/core'
import { fluxRange } from '@influx-orm/core/internal/query'
import type { ModelDescription } from '../../model/description.js'
import { testsOf } from '../../query/condition.js'
import type { Read } from '../../query/read.js'
import { spanOf } from '../../query/scope.js'
import type { Location } from '../dialect.js'
import { canExpress, checkNames, fieldFilter, pipe, PIVOT, storageFilter } from './source.js'

/** Gives stored columns their properties' names. A function, because `columns` fails on a table that lacks one. */
function renaming(model: ModelDescription): FluxFragment[] {
  const renamed = [...model.byProperty.values()].filter(({ name, property }) => name !== property)
  if (renamed.length === 0) return []
  const hasCatchAll = model.otherTags !== undefined || model.otherFields !== undefined
  const unclear = renamed.find(({ property }) => hasCatchAll || model.byName.has(property))
  if (unclear) {
    throw new UnsupportedError(
      `A pipeline cannot tell ${unclear.path} from a stored column of that name. Start from fluxQuery.from().`,
    )
  }
  const cases = renamed.map(({ name, property }) => flux`if column == ${name} then ${property} else `)
  return [flux`rename(fn: (column) => ${flux.join(cases, '')}column)`]
}

/** The entities of a query as tables to go on from. */
export function entityPipeline(model: ModelDescription, location: Location, query: Read): FluxFragment {
  const { where, fields, isEmpty } = query
  checkNames(model.tags.map(({ name }) => name))
  const beyondFlux = testsOf(where).find((test) => !canExpress(test))
  if (beyondFlux) {
    throw new UnsupportedError(
      `A pipeline cannot have this condition on the tag ${beyondFlux.column.path}, which only the client can test. Use find or aggregate.`,
    )
  }
  return pipe([
    // Flux rejects an empty range, so nothing is asked for in another way.
    fluxRange(location.bucket, isEmpty ? { start: 0n, stop: 1n } : spanOf(query)),
    storageFilter(location.measurement, fields, where),
    ...(isEmpty ? [flux`filter(fn: (r) => false)`] : []),
    PIVOT,
    ...fieldFilter(where),
    flux`sort(columns: ["_time"])`,
    ...renaming(model),
  ])
}
