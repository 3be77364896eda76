/** One cell as Go's `encoding/csv` writes it with commas. */
export function csvCell(text: string): string {
  return /[",\r\n]|^\s|^\\\.$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}
