import { isTypedHeader } from './annotations.js'

const LOOK_LENGTH = 16 * 1024
const TYPE_ANNOTATION = /^"?#(?:datatype\b|(?:constant|concat)\b.*[,;\t])/i
const FLUX_HEADER = /^,result,table,/

/** The first comma, semicolon or tab outside quotes. */
function firstDelimiter(line: string): string | undefined {
  return /[,;\t]/.exec(line.replace(/"[^"]*"/g, ''))?.[0]
}

function cellsOf(line: string, delimiter: string): string[] {
  const hidden = line.replace(/"[^"]*"/g, (quoted) => quoted.slice(1, -1).replaceAll(delimiter, ' '))
  return hidden.split(delimiter).map((cell) => cell.trim())
}

/** If a text starts as annotated CSV, the delimiter that it shows. Flux's CSV without its annotations counts too. */
export function annotatedDelimiter(head: string): string | undefined {
  const stated = /^"?sep=(.)/i.exec(head)?.[1]
  // A line break within a quoted cell starts no row.
  const start = head
    .slice(0, LOOK_LENGTH)
    .replace(/(?<=[,;\t])"[^"]*"/g, (cell) => cell.replace(/[\r\n]/g, ' '))
  const lines = start.split(/\r\n?|\n/)
  const at = lines.findIndex((line) => {
    if (TYPE_ANNOTATION.test(line) || FLUX_HEADER.test(line)) return true
    const cells = cellsOf(line, stated ?? firstDelimiter(line) ?? ',')
    // A row with a number or a date is data, even if its text contains pipes.
    return isTypedHeader(cells) && !cells.some((cell) => /^\d[^|]*$/.test(cell))
  })
  return at < 0 ? undefined : (stated ?? firstDelimiter(lines.slice(at, at + 2).join('')) ?? ',')
}
