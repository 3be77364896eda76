/** Orders numbers by value, and texts by UTF-16 code units, which no locale changes. */
export function ascending<Value extends string | number | bigint>(a: Value, b: Value): number {
  return a < b ? -1 : a > b ? 1 : 0
}
