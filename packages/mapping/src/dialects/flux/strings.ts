import { flux, type FluxFragment } from '@influx-orm/core'
import type { TablePlanner } from '../../hydration/table.js'

// Flux's CSV drops carriage returns, and writes '' as it does null. So a column that can hold strings gets a
// twin. It is empty, except beside such a string: there it holds a mark and the string, escaped.

const STRINGS = flux.import('strings')

/** No stored name ends in a backslash. */
function twinOf(name: string): string {
  return `${name} exact\\`
}

/** Whether a column is the twin of another. */
export function isTwin(name: string): boolean {
  return name.endsWith(twinOf(''))
}

/** A pipeline, with a last step that adds the twins of these columns. */
export function withTwins(pipeline: FluxFragment, names: readonly string[]): FluxFragment {
  if (names.length === 0) return pipeline
  const escaped = flux`${STRINGS}.replaceAll(v: ${STRINGS}.replaceAll(v: v, t: "%", u: "%25"), t: ${'\r'}, u: "%0D")`
  const twins = names.map(
    (name) => flux`${twinOf(name)}: if exists r[${name}] then exact(v: string(v: r[${name}])) else ""`,
  )
  return flux`exact = (v) => if v == "" or ${STRINGS}.containsStr(v: v, substr: ${'\r'}) then "'" + ${escaped} else ""
${pipeline}
  |> map(fn: (r) => ({r with ${flux.join(twins)}}))`
}

/** Puts back each string that has a twin, before a planner sees the row. `names` are the table's columns. */
export function restoringStrings<Row>(
  planner: TablePlanner<Row>,
  names: readonly string[],
): TablePlanner<Row> {
  const pairs = names.flatMap((name, position) => {
    const twin = names.indexOf(twinOf(name))
    return twin < 0 || position < 2 ? [] : [{ position, twin }]
  })
  if (pairs.length === 0) return planner
  return (table) => {
    const build = planner(table)
    for (const { twin } of pairs) table.decodings[twin] = 'natural'
    return (cells) => {
      for (const { position, twin } of pairs) {
        const exact = cells[twin] as string | null
        // The parser decodes a field's cell anew for each row, so it can be changed in place.
        if (exact !== null)
          (cells as unknown[])[position] = exact.slice(1).replaceAll('%0D', '\r').replaceAll('%25', '%')
      }
      return build(cells)
    }
  }
}
