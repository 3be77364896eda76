import * as counters from './counters.js'
import type { Definition } from './definition.js'
import * as ranks from './ranks.js'
import * as selectors from './selectors.js'
import * as timeWeighted from './time-weighted.js'
import * as totals from './totals.js'

/** Every aggregate, by its name in a query. All that these modules export is a definition. */
export const DEFINITIONS: ReadonlyMap<string, Definition> = new Map(
  Object.entries({ ...totals, ...selectors, ...ranks, ...counters, ...timeWeighted }),
)
