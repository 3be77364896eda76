import { setOwn } from '../util/checks.js'
import { ValidationError } from '../errors.js'
import type { ColumnType, Planner } from '../result/plan.js'
import type { Row } from '../result/raw-rows.js'
import { RowIterator } from '../result/row-iterator.js'

/** One column of a Flux table. */
export interface FluxColumn {
  readonly name: string
  readonly type: ColumnType
  readonly isGroupKey: boolean
}

/** One table of a Flux result. Its rows stream too, so read them before you ask for the next table. */
export interface FluxTable<T = Row> extends AsyncIterable<T> {
  /** The name given to `yield()`, by default `_result`. */
  readonly result: string
  /** The table's number within its result. */
  readonly index: number
  readonly groupKey: Readonly<Row>
  /** Without Flux's own `result` and `table`. */
  readonly columns: readonly FluxColumn[]
  toArray(): Promise<T[]>
}

/** Sends a query and reads it with the given planner. */
export type ReadWith = <T>(planner: Planner<T>, signal: AbortSignal | undefined) => AsyncGenerator<T[], void>

/** Marks the start of a table in a stream of rows. */
class TableStart {
  constructor(readonly head: Pick<FluxTable, 'result' | 'index' | 'groupKey' | 'columns'>) {}
}

function withTableStarts<T>(planner: Planner<T>): Planner<T | TableStart> {
  return (table) => {
    const plan = planner(table)
    if (plan.decodings.every((decoding) => decoding === 'skip')) return plan
    const first = table.result === undefined ? 0 : 2
    const columns = table.columns.slice(first) as FluxColumn[]
    const startTable = (cells: readonly unknown[]): TableStart => {
      const groupKey: Row = {}
      columns.forEach(
        ({ name, isGroupKey }, index) => isGroupKey && setOwn(groupKey, name, cells[first + index]),
      )
      const [result, index] = first === 0 ? [] : (cells as [string | null, number | null])
      return new TableStart({ result: result ?? '_result', index: index ?? 0, groupKey, columns })
    }
    return { ...plan, startTable }
  }
}

/** Yields a result table by table. Rows that are not read are skipped. */
export async function* readTables<T>(
  read: ReadWith,
  planner: Planner<T>,
): AsyncGenerator<FluxTable<T>, void> {
  const items = new RowIterator((signal) => read(withTableStarts(planner), signal))
  let next: IteratorResult<T | TableStart> | undefined
  let current: TableStart | undefined

  async function* rowsOf(start: TableStart): AsyncGenerator<T, void> {
    for (;;) {
      if (start !== current) {
        throw new ValidationError(
          'This table has been skipped. Read its rows before you ask for the next table.',
        )
      }
      next ??= await items.next()
      if (next.done || next.value instanceof TableStart) return
      const row = next.value
      next = undefined
      yield row
    }
  }

  try {
    for (next ??= await items.next(); !next.done; next ??= await items.next()) {
      const start = next.value
      next = undefined
      if (!(start instanceof TableStart)) continue
      current = start
      const toArray = async (): Promise<T[]> => {
        const rows: T[] = []
        for await (const row of rowsOf(start)) rows.push(row)
        return rows
      }
      yield { ...start.head, toArray, [Symbol.asyncIterator]: () => rowsOf(start) }
    }
  } finally {
    current = undefined
    await items.return()
  }
}
