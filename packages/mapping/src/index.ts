export type {
  Aggregate,
  AggregateQuery,
  AggregateRow,
  Aggregates,
  Fill,
  Interpolation,
} from './aggregation/types.js'
export {
  Field,
  Measurement,
  OtherFields,
  OtherTags,
  Tag,
  Timestamp,
  type ColumnDecorator,
  type ModelDecorator,
} from './decorators/decorators.js'
export type { Explanation } from './dialects/dialect.js'
export {
  defineMeasurement,
  field,
  otherFields,
  otherTags,
  tag,
  timestamp,
  type DefinitionOptions,
  type PropertyDefinition,
} from './model/define.js'
export { json } from './model/json.js'
export type { Entity, MeasurementDefinition, Model } from './model/model.js'
export type {
  ColumnOptions,
  Converter,
  FieldOptions,
  MeasurementOptions,
  TagOptions,
  TagType,
  TagValues,
  TimestampOptions,
  TimeType,
} from './model/options.js'
export { validator, type ModelValidator } from './plain/standard-schema.js'
export type { Json } from './plain/to-plain.js'
export type {
  Condition,
  DeleteQuery,
  Filter,
  Input,
  LatestQuery,
  OrderBy,
  Page,
  PageQuery,
  PipelineRow,
  Property,
  Query,
  Range,
  Select,
  Selected,
  StreamQuery,
  Where,
} from './query/types.js'
export type { SchemaProblem, SchemaReport } from './repository/drift.js'
export { Repository, type RepositoryOptions } from './repository/repository.js'
export type { DialectName } from './engine/store.js'
