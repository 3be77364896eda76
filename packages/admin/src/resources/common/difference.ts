/** One property in which a resource is not as it was declared. */
export interface Difference {
  readonly property: string
  readonly from: string
  readonly to: string
}

export function difference(property: string, from: string, to: string | undefined): Difference[] {
  return to === undefined || to === from ? [] : [{ property, from, to }]
}
