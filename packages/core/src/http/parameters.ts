/** Values of a query string or form. A list repeats its name, and `undefined` is left out. */
export type Parameters = Readonly<
  Record<string, string | number | boolean | readonly (string | number)[] | undefined>
>

/** Percent-encodes a query string or form. */
export function encodeParameters(parameters: Parameters): string {
  let text = ''
  for (const name in parameters) {
    const value = parameters[name]
    if (value === undefined) continue
    for (const item of typeof value === 'object' ? value : [value]) {
      text += `&${encodeURIComponent(name)}=${encodeURIComponent(String(item).toWellFormed())}`
    }
  }
  return text.slice(1)
}
