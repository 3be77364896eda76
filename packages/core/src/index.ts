export { InfluxClient } from './client.js'
export type { Environment } from './config/from-env.js'
export type { FileOptions } from './config/from-file.js'
export type {
  CallOptions,
  ClientOptions,
  Consistency,
  Generation,
  Logger,
  LogLevel,
  Precision,
  RetryOptions,
  Timeouts,
  TlsOptions,
  UndiciDispatcher,
} from './config/options.js'
export type { Health, ServerInfo } from './connection.js'
export { readAnnotatedCsv, type CsvSource } from './flux/read-csv.js'
export type { DeleteOptions } from './write/delete.js'
export {
  AbortError,
  ConnectionError,
  HttpError,
  InfluxError,
  QueryError,
  ResponseError,
  SchemaError,
  UnsupportedError,
  ValidationError,
  WriteError,
  type Dropped,
  type ErrorCode,
  type ValidationIssue,
} from './errors.js'
export type { FluxValue } from './flux/literal.js'
export type { FluxOptions } from './flux/query.js'
export type { CsvDialect, FluxResult, Profiled, Profiler } from './flux/result.js'
export type { FluxRows } from './flux/rows.js'
export type { FluxColumn, FluxTable } from './flux/tables.js'
export { flux, type FluxFragment, type FluxSource, type FluxTag } from './flux/template.js'
export type { RequestTrace } from './http/transport.js'
export type { InfluxQlOptions } from './influxql/query.js'
export { influxql, type InfluxQlFragment, type InfluxQlValue } from './influxql/template.js'
export type { FieldType } from './line-protocol/fields.js'
export type { FieldValue, Point } from './line-protocol/point.js'
export type { Column, Columns } from './result/columns.js'
export type { ColumnType } from './result/plan.js'
export type { QueryResult } from './result/query-result.js'
export type { Row, RowOptions } from './result/raw-rows.js'
export type { Rows } from './result/rows.js'
export type { ReadOptions } from './result/statement.js'
export type { SqlOptions } from './sql/query.js'
export { sql, type SqlFragment, type SqlValue } from './sql/template.js'
export type { BoundValue } from './template/bound.js'
export type { Delay } from './time/duration.js'
export type { Time } from './time/instant.js'
export {
  duration,
  instant,
  unsigned,
  type Duration,
  type Instant,
  type Unsigned,
} from './values/typed-values.js'
export type {
  DeliveryOptions,
  SpoolOptions,
  WriteOptions,
  WriterOptions,
  WriteStats,
} from './write/options.js'
export type { LineProtocolConvertible, Source, Subscribable, WriteItem } from './write/source/sources.js'
export type { Writer } from './write/writer.js'
export type { Schema, SchemaOptions, StoredField, StoredType } from './schema/schema.js'
export type { Argument, Moment, Span } from './flux/builder/calls.js'
export type { Expression, Operand, RowOf } from './flux/builder/expression.js'
export type { Pipeline } from './flux/builder/pipeline.js'
export { fluxQuery, type FluxQuery, type Unbounded } from './flux/builder/query.js'
