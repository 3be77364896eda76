import { flux, UnsupportedError, type FluxFragment } from '@influx-orm/core'
import type { ModelDescription } from '../../model/description.js'
import type { Read } from '../../query/read.js'
import type { Location } from '../dialect.js'
import { checkNames, pipe, PIVOT, source } from './source.js'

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
  checkNames(query.tags)
  // Flux refuses an empty range, so nothing is asked for in another way.
  const scope = query.isEmpty ? { ...query, start: 0n, stop: 1n } : query
  const { stored, afterPivot } = source(
    location,
    scope,
    query.fields?.map(({ name }) => name),
  )
  const nothing = query.isEmpty ? [flux`filter(fn: (r) => false)`] : []
  return pipe([
    ...stored,
    ...nothing,
    PIVOT,
    ...afterPivot,
    flux`sort(columns: ["_time"])`,
    ...renaming(model),
  ])
}
