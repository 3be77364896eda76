import { nextTurn } from '../util/next-turn.js'
import type { Planner, RowPlan } from '../result/plan.js'
import { cellReader, hasValue, type CellReader } from './cells.js'
import { MessageReader } from './messages.js'
import { RecordBatchReader, type RecordBatch } from './record-batches.js'

/**
 * Small enough that iterated rows are collected in the young generation, and the event loop is not blocked
 * for long.
 */
const CELLS_PER_SLICE = 8192
const SLICES_PER_TURN = 4

/**
 * Builds rows from record batches. A column that is not in `known` appears only from its first non-null value
 * on. JSON lines behave the same way, so a program gets the same rows from either transport.
 */
class RowBuilder<Row> {
  readonly #names: Set<string>
  #plan: RowPlan<Row> | undefined

  constructor(
    private readonly planner: Planner<Row>,
    known: readonly string[],
  ) {
    this.#names = new Set(known)
  }

  /** Yields the rows of a batch in slices. */
  *slices(batch: RecordBatch): Generator<Row[], void> {
    const size = Math.ceil(CELLS_PER_SLICE / (batch.vectors.length || 1))
    for (let start = 0; start < batch.length;) {
      const stop = this.#addNewColumns(batch, start)
      const plan = (this.#plan ??= this.planner({
        columns: Array.from(this.#names, (name) => ({ name, type: undefined, isGroupKey: false })),
      }))
      const readers = this.#readers(batch, plan)
      for (; start < stop; start = Math.min(start + size, stop)) {
        const rows: Row[] = []
        try {
          buildRows(plan, readers, start, Math.min(start + size, stop), rows)
        } finally {
          // If an error is thrown, the rows before it are still yielded.
          yield rows
        }
      }
    }
  }

  /** Adds the columns whose first value is in this row. Returns the next row in which a new column appears. */
  #addNewColumns({ names, vectors, length }: RecordBatch, row: number): number {
    const unknown = (index: number): boolean => !this.#names.has(names[index]!)
    for (const [index, vector] of vectors.entries()) {
      if (!unknown(index) || !hasValue(vector, row)) continue
      this.#names.add(names[index]!)
      this.#plan = undefined
    }
    const awaited = vectors.filter((vector, index) => unknown(index) && vector.nullCount < length)
    if (awaited.length === 0) return length
    let next = row + 1
    while (next < length && !awaited.some((vector) => hasValue(vector, next))) next++
    return next
  }

  #readers({ names, vectors }: RecordBatch, { decodings }: RowPlan<Row>): CellReader[] {
    const positions = new Map(Array.from(this.#names, (name, position) => [name, position]))
    const readers = decodings.map<CellReader>(() => missing)
    for (const [index, vector] of vectors.entries()) {
      const position = positions.get(names[index]!)
      if (position === undefined || decodings[position] === 'skip') continue
      const earlier = readers[position]!
      const read = cellReader(vector, decodings[position]!, names[index]!)
      // A join can give two columns one name. The last that has a value wins.
      readers[position] = earlier === missing ? read : (row) => (hasValue(vector, row) ? read : earlier)(row)
    }
    return readers
  }
}

function missing(): null {
  return null
}

function buildRows<Row>(
  plan: RowPlan<Row>,
  readers: readonly CellReader[],
  start: number,
  stop: number,
  rows: Row[],
): void {
  const cells = readers.map((): unknown => null)
  for (let index = start; index < stop; index++) {
    for (let position = 0; position < readers.length; position++) cells[position] = readers[position]!(index)
    const row = plan.build(cells)
    if (row !== undefined) rows.push(row)
  }
}

/**
 * Reads the body of a DoGet response. `onWait` is called for each message without rows, with the time since
 * the last rows.
 */
export async function* readRows<Row>(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  planner: Planner<Row>,
  known: readonly string[] = [],
  onWait?: (milliseconds: number) => void,
): AsyncGenerator<Row[], void> {
  const messages = new MessageReader()
  const batches = new RecordBatchReader()
  const builder = new RowBuilder(planner, known)
  let slices = 0
  let waitingSince = performance.now()
  for await (const chunk of chunks) {
    for (const message of messages.push(chunk)) {
      const batch = batches.read(message)
      if (!batch) {
        onWait?.(performance.now() - waitingSince)
        continue
      }
      for (const rows of builder.slices(batch)) {
        if (rows.length > 0) yield rows
        if (++slices % SLICES_PER_TURN === 0) await nextTurn()
      }
      waitingSince = performance.now()
    }
  }
  messages.end()
}
