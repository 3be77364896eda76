import { flux, type FluxFragment } from '@influx-orm/core'
import type { TablePlanner } from '../../hydration/table.js'

// Flux's CSV drops carriage returns, and writes '' as it does null. So a string field travels marked and escaped.

const MARK = '%:'
const STRINGS = flux.import('strings')

/** A string as it is after {@link ESCAPE_VALUES}. */
export function escaped(text: string): string {
  return MARK + text.replaceAll('%', '%25').replaceAll('\r', '%0D')
}

/** The step that escapes `_value`. */
export const ESCAPE_VALUES: FluxFragment = flux`map(fn: (r) => ({r with _value: ${MARK} + ${STRINGS}.replaceAll(v: ${STRINGS}.replaceAll(v: r._value, t: "%", u: "%25"), t: ${'\r'}, u: "%0D")}))`

/** Restores the string fields of each row before a planner sees it. */
export function unescaping<Row>(planner: TablePlanner<Row>): TablePlanner<Row> {
  return (table) => {
    const build = planner(table)
    const positions = [...table.layout.fields.values()]
    return (cells) => {
      for (const position of positions) {
        const cell = cells[position]
        if (typeof cell !== 'string' || !cell.startsWith(MARK)) continue
        // The parser decodes a field's cell anew for each row, so it can be changed in place.
        ;(cells as unknown[])[position] = cell
          .slice(MARK.length)
          .replaceAll('%0D', '\r')
          .replaceAll('%25', '%')
      }
      return build(cells)
    }
  }
}
