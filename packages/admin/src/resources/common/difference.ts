/** One property in which a resource differs from its declaration. */
export interface Difference {
  readonly property: string
  readonly from: string
  readonly to: string
}

export function difference(property: string, from: string, to: string | undefined): Difference[] {
  return to === undefined || to === from ? [] : [{ property, from, to }]
}
