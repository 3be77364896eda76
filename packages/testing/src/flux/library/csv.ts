// csv.from() of text in the script.

import { quote } from '../../go/strings.js'
import { isServerError } from '../../api-error.js'
import { invalid, unsupported } from '../errors.js'
import { keyId } from '../tables/group-key.js'
import {
  breaksEvery,
  type Cell,
  type ColumnType,
  dataColumn,
  keyColumn,
  type Table,
} from '../tables/table.js'
import { toCell } from '../tables/values.js'
import { convert } from './conversions.js'
import { type Definitions, streaming } from './define.js'
import { source } from './sources.js'

type Line = readonly string[]

const ROWS_IN_BUFFER = 1000
/** The annotation, the result's name and the table's id come first. */
const FIRST_COLUMN = 3
const TABLE_ID = 2

const TYPES: ReadonlyMap<string, ColumnType> = new Map([
  ['boolean', 'bool'],
  ['long', 'int'],
  ['unsignedLong', 'uint'],
  ['double', 'float'],
  ['string', 'string'],
  ['dateTime:RFC3339', 'time'],
  ['dateTime:RFC3339Nano', 'time'],
])

/** How the server handles bad CSV depends on how much it has read, so the fake reports it as unsupported. */
function malformed(problem: string): Error {
  return unsupported(`csv.from() of text with ${problem}`)
}

/** The non-empty lines, as cells. It follows Go's `encoding/csv`, and is too short to justify a dependency. */
function splitLines(csv: string): Line[] {
  const text = csv.replace(/^\uFEFF/, '').replace(/\r(?=\n|$)/g, '')
  const cell = /(?:"([^"]*(?:""[^"]*)*)"|(?!")([^,\n]*))(,|\n|$)/y
  const lines: Line[] = []
  for (let line: string[] = []; cell.lastIndex < text.length || line.length > 0;) {
    const match = cell.exec(text)
    if (!match) throw malformed('a stray quote')
    const [, quoted, plain, end] = match
    if (line.length === 0 && plain === '' && end === '\n') continue
    line.push(quoted?.replaceAll('""', '"') ?? plain!)
    if (end === ',') continue
    lines.push(line)
    line = []
  }
  return lines
}

function parseCell(text: string, type: ColumnType): Cell {
  if (text === '') return null
  if (type === 'bool' && /^(?:1|t|T|TRUE|True)$/.test(text)) return true
  if (type === 'bool' && /^(?:0|f|F|FALSE|False)$/.test(text)) return false
  try {
    // Flux's own time() also takes a date alone.
    if (type !== 'time' || text.includes('T')) return toCell(type, convert(type, text))!
  } catch (error) {
    if (!isServerError(error)) throw error
  }
  throw malformed(`${quote(text)} in a column of type ${type}`)
}

interface Heading {
  readonly name: string
  readonly type: ColumnType
  readonly inKey: boolean
  readonly fallback: string
}

/** `headings` are those of the cells from `first` on. */
function tableOf(headings: readonly Heading[], rows: readonly Line[], first: number): Table {
  if (rows.some((row) => row.length !== first + headings.length))
    throw malformed('lines of different lengths')
  if (new Set(headings.map(({ name }) => name)).size < headings.length)
    throw malformed('two columns of one name')
  const columns = headings.map(({ name, type, inKey, fallback }, index) => {
    const missing = parseCell(fallback, type)
    const cells = rows.map((row) => parseCell(row[first + index]!, type) ?? missing)
    if (!inKey) return dataColumn(name, type, cells)
    if (cells.some((cell) => cell !== cells[0]))
      throw malformed(`several values of the key "${name}" in one table`)
    return keyColumn(name, type, cells[0] ?? missing)
  })
  return { columns, length: rows.length, breaks: breaksEvery(ROWS_IN_BUFFER, rows.length) }
}

function rawTables([header, ...rows]: readonly Line[]): Table[] {
  if (!header) return []
  if (header[1] === 'error') throw malformed('an error table')
  return [
    tableOf(
      header.map((name) => ({ name, type: 'string', inKey: false, fallback: '' })),
      rows,
      0,
    ),
  ]
}

/** Starts a new run wherever `startsRun` says so. */
function runsOf(lines: readonly Line[], startsRun: (line: Line, run: readonly Line[]) => boolean): Line[][] {
  const runs: Line[][] = []
  for (const line of lines) {
    const run = runs.at(-1)
    if (!run || startsRun(line, run)) runs.push([line])
    else run.push(line)
  }
  return runs
}

/** A block is its annotations, a header, and the rows of some tables. */
function readBlock(block: readonly Line[]): { result: string; tables: Table[] } {
  const annotations = block.filter(([first]) => first !== '')
  const [header, ...rows] = block.slice(annotations.length)
  const [types, groups, defaults] = ['#datatype', '#group', '#default'].map((wanted) =>
    annotations.find(([first]) => first === wanted),
  )
  if (!types || !groups || !defaults || annotations.length > 3)
    throw malformed('annotations other than #datatype, #group and #default (mode: "raw" needs none)')
  if (!header || header.length <= FIRST_COLUMN || annotations.some(({ length }) => length !== header.length))
    throw malformed('a header that does not fit its annotations')
  if (header[1] === 'error') throw malformed('an error table')
  if (!(rows.length === 0 ? /^\d{1,18}$/ : /^\d{0,18}$/).test(defaults[TABLE_ID]!))
    throw malformed('no integer as the default table id')

  const headings = header.slice(FIRST_COLUMN).map((name, offset) => {
    const index = FIRST_COLUMN + offset
    const type = TYPES.get(types[index]!)
    if (!type) throw malformed(`the datatype ${quote(types[index]!)}`)
    return { name, type, inKey: groups[index] === 'true', fallback: defaults[index]! }
  })
  const runs = runsOf(rows, (row, [first]) => row[TABLE_ID] !== '' && row[TABLE_ID] !== first![TABLE_ID])
  const tables = (runs.length > 0 ? runs : [[]]).map((run) => tableOf(headings, run, FIRST_COLUMN))
  return { result: defaults[1]!, tables }
}

function annotatedTables(lines: readonly Line[]): Table[] {
  const blocks = runsOf(lines, ([first], block) => first !== '' && block.at(-1)![0] === '').map(readBlock)
  if (new Set(blocks.map(({ result }) => result)).size > 1) throw malformed('several results')
  const tables = blocks.flatMap((block) => block.tables)
  if (new Set(tables.map(keyId)).size < tables.length) throw malformed('two tables of one group key')
  return tables
}

export const CSV: Definitions = {
  from: streaming('(?csv: string, ?mode: string) => stream[A]', (call) => {
    const text = call.string('csv', '')
    if (text === '') throw invalid('must provide csv raw text or filename')
    const read = call.string('mode', 'annotations') === 'raw' ? rawTables : annotatedTables
    return source(call.site, () => read(splitLines(text)))
  }),
}
