import { getOrCreate } from '@influx-orm/core/internal/util'
import { invalid, unsupported } from '../errors.js'
import { checkLimit } from '../limits.js'
import { formatKey, keyId, sortByKey } from './group-key.js'
import {
  type Cell,
  cellsOf,
  type Column,
  dataColumn,
  findColumn,
  rowRange,
  type Table,
  keepRows,
  varies,
  withColumn,
} from './table.js'

/** The columns of all the pieces, each with the pieces' own. A piece that lacks one has nulls there. */
function alignColumns(pieces: readonly Table[]): (Column | undefined)[][] {
  const aligned = new Map<string, (Column | undefined)[]>()
  for (const [index, piece] of pieces.entries()) {
    for (const column of piece.columns) {
      const parts = getOrCreate(aligned, column.name, () => [])
      const type = parts.at(-1)?.type ?? column.type
      if (type !== column.type) {
        throw invalid(
          `schema collision detected: column "${column.name}" is both of type ${column.type} and ${type}`,
        )
      }
      parts[index] = column
    }
  }
  return [...aligned.values()]
}

/** Joins the pieces of one table. */
export function concatenate(pieces: readonly Table[]): Table {
  if (pieces.length === 1) return pieces[0]!.open ? { ...pieces[0]!, open: false } : pieces[0]!
  const offsets: number[] = []
  const breaks: number[] = []
  let length = 0
  for (const piece of pieces) {
    offsets.push(length)
    if (length > 0) breaks.push(length)
    for (const row of piece.breaks ?? []) breaks.push(length + row)
    length += piece.length
  }
  let allocated = 0
  const columns = alignColumns(pieces).map((parts) => {
    const column = parts.find((part) => part !== undefined)!
    const isFixed =
      !varies(column.cells) && pieces.every((_, index) => Object.is(parts[index]?.cells, column.cells))
    if (
      column.inKey &&
      column.type !== 'string' &&
      parts.some((part) => part && part.cells !== column.cells)
    ) {
      throw unsupported('a null in the group key that a selector has made a zero in only some rows')
    }
    if (column.inKey || isFixed) return column
    checkLimit('tableCells', (allocated += length))
    const cells = new Array<Cell>(length).fill(null)
    for (const [index, part] of parts.entries())
      if (part) copyCells(part.cells, cells, offsets[index]!, pieces[index]!.length)
    return { ...column, cells }
  })
  return { columns, length, breaks, absentKey: pieces[0]?.absentKey }
}

function copyCells(source: Column['cells'], target: Cell[], offset: number, length: number): void {
  if (!varies(source)) target.fill(source, offset, offset + length)
  else for (let row = 0; row < length; row++) target[offset + row] = source[row] as Cell
}

/** The pieces of each group key, in the order in which the keys first appear. */
export function byKey(tables: Iterable<Table>): Table[][] {
  const groups = new Map<string, Table[]>()
  for (const table of tables) getOrCreate(groups, keyId(table), () => []).push(table)
  return [...groups.values()]
}

/** One table for each group key, in the order of the keys. */
export function mergeByKey(tables: Iterable<Table>): Table[] {
  return sortByKey(byKey(tables).map(concatenate))
}

/** Passes on whole tables as they come. Open pieces are held back, and joined at the end. */
export function* wholeTables(tables: Iterable<Table>): Generator<Table> {
  const pieces: Table[] = []
  for (const table of tables) {
    if (table.open) pieces.push(table)
    else yield table
  }
  yield* mergeByKey(pieces)
}

/** Transforms each whole table into a single-buffer table, and emits none until all are done. */
export function eachTable(
  name: string,
  tables: Iterable<Table>,
  transform: (table: Table) => Table,
): Table[] {
  const results = new Map<string, Table>()
  let rows = 0
  for (const table of wholeTables(tables)) {
    const result = { ...transform(table), breaks: undefined }
    const id = keyId(result)
    if (results.has(id)) throw invalid(`${name} found duplicate table with key: ${formatKey(table)}`)
    checkLimit('tableCells', (rows += result.length))
    results.set(id, result)
  }
  return sortByKey(results.values())
}

/** A lone surrogate, so it cannot collide with a column name in a UTF-8 script. */
const ORIGIN = '\ud800'

/** The last row of a table that {@link runOverPieces} has handed over, as a piece of its own. */
export function lastRowAsPiece(table: Table): Table {
  const columns = table.columns.filter(({ name }) => name !== ORIGIN)
  return keepRows({ ...table, columns, open: true }, [table.length - 1])
}

/**
 * For a step that the server runs piece by piece, keeping state for each group key. `transform` sees all rows of a
 * key at once and may drop some; the remaining rows return to their pieces. The pieces must agree in the columns
 * listed in `matter` or, without that list, in all columns and their order.
 */
export function* runOverPieces(
  tables: Iterable<Table>,
  transform: (table: Table) => Table,
  matter?: readonly string[],
): Generator<Table> {
  const pieces: Table[] = []
  /** Everything from the first piece on, in order: a finished table, or the index of a piece. */
  const waiting: (Table | number)[] = []
  try {
    for (const table of tables) {
      if (table.open) {
        waiting.push(pieces.length)
        pieces.push(withColumn(table, dataColumn(ORIGIN, 'float', pieces.length)))
      } else if (waiting.length > 0) waiting.push(transform(table))
      else yield transform(table)
    }
  } catch (error) {
    // The pieces that came before the error would have been run, and an error of theirs comes first.
    transformPieces(pieces, transform, matter)
    throw error
  }
  const results = transformPieces(pieces, transform, matter)
  for (const entry of waiting) yield typeof entry === 'number' ? results[entry]! : entry
}

function transformPieces(
  pieces: readonly Table[],
  transform: (table: Table) => Table,
  matter: readonly string[] | undefined,
): Table[] {
  const layout = (piece: Table): string =>
    (matter?.filter((name) => findColumn(piece, name)) ?? piece.columns.map(({ name }) => name)).join('\n')
  const results: Table[] = []
  for (const group of byKey(pieces)) {
    if (group.some((piece) => layout(piece) !== layout(group[0]!))) {
      throw unsupported('a running computation over a group whose parts have different columns')
    }
    const before = concatenate(group)
    const after = transform(before)
    const origins = cellsOf(findColumn(after, ORIGIN)!, after.length)
    let stop = 0
    for (const piece of group) {
      const [origin, start] = [piece.columns.at(-1)!.cells as number, stop]
      while (origins[stop] === origin) stop++
      const columns = after.columns.filter(
        ({ name }) => name !== ORIGIN && (findColumn(piece, name) ?? !findColumn(before, name)),
      )
      results[origin] = keepRows({ ...after, columns, open: true }, rowRange(start, stop))
    }
  }
  return results
}
