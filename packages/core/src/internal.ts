// What the other @influx-orm packages build on. Not public: it can change in any release.

export * from './checks.js'
export * from './time/duration.js'
export * from './time/instant.js'
export * from './time/zone.js'
export * from './line-protocol/parse-line.js'
export * from './line-protocol/split-lines.js'
export { COMMA, SPACE } from './bytes/ascii.js'
export { internalsOf, type ClientInternals } from './client.js'
export { bucketOf, defaultBucket, splitBucket } from './config/buckets.js'
export { optionsFromEnv } from './config/from-env.js'
export { optionsFromFile } from './config/from-file.js'
export { optionsFromUrl } from './config/from-url.js'
export { checkHeaders } from './config/settings.js'
export type { Connection } from './connection.js'
export { asInfluxError, messageOf } from './errors.js'
export type { Flat } from './flux/builder/row-types.js'
export { fluxKey, fluxString } from './flux/literal-text.js'
export { fluxStatement } from './flux/query.js'
export { withoutProfiles } from './flux/result.js'
export { withHead } from './flux/script.js'
export { isFluxSource, TO_FLUX } from './flux/template.js'
export { unlessAborted } from './http/abort.js'
export type { HttpResponse } from './http/response.js'
export { sleep, withRetries } from './http/retry.js'
export { basicAuthorization } from './http/headers.js'
export type { HttpRequest } from './http/transport.js'
export { influxQlStatement } from './influxql/query.js'
export { fieldProblem, VALUE_KINDS, writeFieldValue } from './line-protocol/fields.js'
export { LineBuffer } from './line-protocol/line-buffer.js'
export { escapeName, nameBytes, tagValueProblem } from './line-protocol/names.js'
export {
  isBlank,
  pointEncoder,
  writeField,
  writeTag,
  type Encode,
  type LineOptions,
} from './line-protocol/point.js'
export { Prepared } from './line-protocol/prepared.js'
export * from './line-protocol/shortcuts.js'
export { writeTime } from './line-protocol/timestamps.js'
export type { ColumnShape, Decoding, Planner, RowPlan, TableShape } from './result/plan.js'
export { statementOf } from './result/query-result.js'
export { Rows } from './result/rows.js'
export { READ_OPTIONS, type Statement } from './result/statement.js'
export { isInt64, isTyped, isUint64 } from './values.js'
export { languageFor } from './schema/reach.js'
export { schemaIn, STORED_TYPES } from './schema/schema.js'
export { ascending, getOrCreate } from './collections.js'

// For the contract tests, which feed them the recorded answers.
export { AnnotatedCsvParser } from './csv/parser.js'
export { InfluxQlParser } from './influxql/parser.js'
export { rawPlanner } from './result/raw-rows.js'
export { SqlParser } from './sql/parser.js'
export { findRejectedLines } from './write/send/rejected-lines.js'
