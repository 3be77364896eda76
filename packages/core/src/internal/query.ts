// Not public. Runs statements with a row planner of the caller's, and looks up what a bucket stores.

export type { Flat } from '../flux/builder/row-types.js'
export { fluxStatement } from '../flux/query.js'
export { withoutProfiles } from '../flux/result.js'
export { influxQlStatement } from '../influxql/query.js'
export { inPieces } from '../result/pieces.js'
export type { ColumnShape, Decoding, Planner, TableShape } from '../result/plan.js'
export { isFileLimit } from '../result/query-error.js'
export { statementOf } from '../result/query-result.js'
export { rawPlanner } from '../result/raw-rows.js'
export { Rows } from '../result/rows.js'
export { READ_OPTIONS } from '../result/statement.js'
export { fluxBucketOf, influxQlReadsOtherBucket, languageFor } from '../schema/routing.js'
export { schemaIn, STORED_TYPES } from '../schema/schema.js'
export {
  preventAggregatePushdown,
  fluxRange,
  isOneShard,
  typesByShard,
  type TypeLookup,
} from '../schema/shards.js'
export { sqlStatement } from '../sql/query.js'
export { toRe2 } from '../template/regex.js'
