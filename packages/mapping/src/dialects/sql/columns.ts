import { sql, type StoredType } from '@influx-orm/core'
import type { Connection } from '@influx-orm/core/internal/client'
import { rawPlanner, sqlStatement } from '@influx-orm/core/internal/query'
import { getOrCreate } from '@influx-orm/core/internal/util'
import type { Column } from '../../model/description.js'
import type { Source } from '../dialect.js'

type Kind = StoredType | 'tag'

const FIELD_TYPES: Readonly<Record<string, Kind>> = {
  Float64: 'float',
  Int64: 'integer',
  UInt64: 'unsigned',
  Utf8: 'string',
  Utf8View: 'string',
  LargeUtf8: 'string',
  Boolean: 'boolean',
}

const MAX_KNOWN = 1000
const known = new WeakMap<Connection, Map<string, ReadonlyMap<string, Kind>>>()

/**
 * The columns of a table, as one query uses them. SQL fails on a column that was never written, so a query may
 * name only these. A cached list is used unless the query depends on a column being absent from it.
 */
export class TableColumns {
  /** Whether a column that was written since the list was made would change the query. */
  reliesOnAbsence = false

  constructor(private readonly kinds: ReadonlyMap<string, Kind>) {}

  /** The list that this client fetched last, if there is one. */
  static remembered({ connection, bucket, measurement }: Source): TableColumns | undefined {
    const kinds = known.get(connection)?.get(`${bucket}\0${measurement}`)
    return kinds && new TableColumns(kinds)
  }

  /** The list as it is now. A table that was never written has no columns. */
  static async fetch(
    { connection, bucket, measurement, options }: Source,
    signal?: AbortSignal,
  ): Promise<TableColumns> {
    const query = sql`SELECT column_name, data_type FROM information_schema.columns WHERE table_schema = 'iox' AND table_name = ${measurement}`
    const planner = rawPlanner<{ column_name: string; data_type: string }>({})
    const kinds = new Map<string, Kind>()
    for await (const rows of sqlStatement(connection, query, { bucket, ...options }).read(
      () => planner,
      signal,
    )) {
      for (const { column_name: name, data_type: type } of rows) {
        const kind = type.startsWith('Dictionary') ? 'tag' : FIELD_TYPES[type]
        if (kind) kinds.set(name, kind)
      }
    }
    const tables = getOrCreate(known, connection, () => new Map())
    if (tables.size === MAX_KNOWN) tables.clear()
    tables.set(`${bucket}\0${measurement}`, kinds)
    return new TableColumns(kinds)
  }

  /** How a column is stored, or `undefined` if it is not, in this role. */
  kindOf({ name, role }: Pick<Column, 'name' | 'role'>): Kind | undefined {
    const kind = this.kinds.get(name)
    if (kind && (kind === 'tag') === (role === 'tag')) return kind
    this.reliesOnAbsence = true
    return undefined
  }

  /** Those of these tags or fields that are stored. */
  stored(role: Column['role'], names: readonly string[] | 'all'): string[] {
    if (names !== 'all') return names.filter((name) => this.kindOf({ name, role }))
    this.reliesOnAbsence = true
    return [...this.kinds]
      .flatMap(([name, kind]) => ((kind === 'tag') === (role === 'tag') ? [name] : []))
      .sort()
  }
}
