import type { Zone } from '../go/zone.js'
import type { Tags } from '../storage/state.js'
import type { Value } from './values.js'

export interface ResultRow {
  /** Absent in the tables of `SHOW`. */
  readonly time?: bigint
  readonly values: readonly Value[]
}

export interface ResultSeries {
  readonly name?: string
  readonly tags?: Tags
  readonly columns: readonly string[]
  readonly rows: readonly ResultRow[]
}

/** The result of one statement. */
export interface Result {
  readonly series?: readonly ResultSeries[]
  readonly error?: string
  /** Whether a chunk says that more follow, and series are cut at the size of a chunk. */
  readonly isChunkable?: boolean
  /** The zone in which times are written out. */
  readonly zone?: Zone
}
