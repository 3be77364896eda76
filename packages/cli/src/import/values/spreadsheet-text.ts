/** The text of a cell. Exports write `="0012"` so that a spreadsheet keeps the zeros. */
export function cellText(cell: string): string {
  if (!cell.startsWith('=')) return cell
  return /^="((?:[^"]|"")*)"\s*$/.exec(cell)?.[1]!.replaceAll('""', '"') ?? cell
}
