import type { ReadOptions } from '@influx-orm/core'
import type { Connection, Planner, Statement } from '@influx-orm/core/internal'
import type { Aggregation } from '../aggregation/check.js'
import type { Cell } from '../aggregation/figures.js'
import type { Read } from '../query/read.js'

/** Where a repository's entities are. */
export interface Location {
  readonly bucket: string
  readonly measurement: string
}

/** A query as it is sent. */
export interface Explanation {
  readonly dialect: 'influxql' | 'flux'
  readonly text: string
  /** The values that the server binds. Flux has none: its values are escaped literals. */
  readonly params: Readonly<Record<string, unknown>>
}

/** A query in one language. */
export interface Compiled {
  explain(): Explanation
  prepare(connection: Connection, options: ReadOptions): Statement
}

/** Reads figures from one answer, once. */
export interface CellReader {
  readonly cells: Planner<Cell[]>
  /** The figures that are known only when the answer has ended. */
  readonly rest?: () => Cell[]
}

/** One query language: a compiler of checked queries, and a reader of what is special about its answers. */
export interface Dialect {
  readonly name: Explanation['dialect']
  /** The answer has a column for each tag and field, and at least the rows that are needed, in order. */
  read(location: Location, query: Read): Compiled
  /** Between them, the queries give every figure. */
  aggregate(location: Location, query: Aggregation): (Compiled & CellReader)[]
}
