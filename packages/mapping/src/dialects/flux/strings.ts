import { flux, type FluxFragment } from '@influx-orm/core'
import type { TablePlanner } from '../../hydration/table.js'

// Flux's CSV drops carriage returns, and writes '' as it does null. So a column that can hold strings gets an
// escaped copy. The copy is empty unless the CSV would change the string. Then it holds a quote and the escaped string.

const STRINGS = flux.import('strings')

/** No stored name ends in a backslash. */
function copyOf(name: string): string {
  return `${name} exact\\`
}

/** Whether a column is the escaped copy of another. */
export function isEscapedCopy(name: string): boolean {
  return name.endsWith(copyOf(''))
}

/** A pipeline, with a last step that adds the escaped copies of these columns. */
export function withEscapedCopies(pipeline: FluxFragment, names: readonly string[]): FluxFragment {
  if (names.length === 0) return pipeline
  const escaped = flux`${STRINGS}.replaceAll(v: ${STRINGS}.replaceAll(v: v, t: "%", u: "%25"), t: ${'\r'}, u: "%0D")`
  const copies = names.map(
    (name) => flux`${copyOf(name)}: if exists r[${name}] then exact(v: string(v: r[${name}])) else ""`,
  )
  return flux`exact = (v) => if v == "" or ${STRINGS}.containsStr(v: v, substr: ${'\r'}) then "'" + ${escaped} else ""
${pipeline}
  |> map(fn: (r) => ({r with ${flux.join(copies)}}))`
}

/** Puts back each string that has an escaped copy, before a planner sees the row. `names` are the table's columns. */
export function restoringStrings<Row>(
  planner: TablePlanner<Row>,
  names: readonly string[],
): TablePlanner<Row> {
  const pairs = names.flatMap((name, position) => {
    const copy = names.indexOf(copyOf(name))
    return copy < 0 || position < 2 ? [] : [{ position, copy }]
  })
  if (pairs.length === 0) return planner
  return (table) => {
    const build = planner(table)
    for (const { copy } of pairs) table.decodings[copy] = 'natural'
    return (cells) => {
      for (const { position, copy } of pairs) {
        const exact = cells[copy] as string | null
        // The parser decodes a field's cell anew for each row, so it can be changed in place.
        if (exact !== null)
          (cells as unknown[])[position] = exact.slice(1).replaceAll('%0D', '\r').replaceAll('%25', '%')
      }
      return build(cells)
    }
  }
}
