/** A resource's name, its id, or the resource itself. A string is tried as a name first. */
export type Ref = string | { readonly id: string }

export type Status = 'active' | 'inactive'

export function optionalDate(text: string | undefined): Date | undefined {
  return text ? new Date(text) : undefined
}
