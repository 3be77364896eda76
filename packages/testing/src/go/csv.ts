/** One cell as Go's `encoding/csv` writes it. To Go, U+0085 is a space and U+FEFF is not. */
export function csvCell(text: string, delimiter = ','): string {
  const needsQuotes = text.includes(delimiter) || /["\r\n]|^[^\S\ufeff]|^\u0085|^\\\.$/.test(text)
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text
}
