import { ApiError } from '../api-error.js'
import type { ApiRequest } from '../server/route.js'
import { checkId } from '../storage/catalog.js'

function integer(query: URLSearchParams, name: string, fallback: number): number {
  const text = query.get(name)
  if (!text) return fallback
  if (!/^[+-]?\d+$/.test(text)) throw new ApiError('invalid', `${name} is invalid`)
  return Number(text)
}

/** The page of a list that a request asks for, and the links to its neighbours, which repeat `filter`. */
export function page<T extends { readonly id: string }>(
  { path, query }: ApiRequest,
  all: readonly T[],
  filter: Record<string, string> = {},
): { items: T[]; links: { prev?: string; self: string; next?: string } } {
  const offset = integer(query, 'offset', 0)
  const limit = integer(query, 'limit', 20)
  if (limit < 1 || limit > 100) throw new ApiError('invalid', 'limit must be between 1 and 100')
  const descending = query.get('descending') === 'true'
  const after = query.get('after') ? checkId(query.get('after')!) : undefined
  const items = (descending ? all.toReversed() : all)
    .filter(({ id }) => after === undefined || (descending ? id < after : id > after))
    .slice(Math.max(offset, 0), Math.max(offset, 0) + limit)

  const link = (start: number): string => {
    const position = { descending: String(descending), limit: String(limit), offset: String(start) }
    const parameters = new URLSearchParams({ ...filter, ...(after && { after }), ...position })
    parameters.sort()
    return `${path}?${parameters.toString()}`
  }
  const prev = offset > 0 ? link(Math.max(offset - limit, 0)) : undefined
  return {
    items,
    links: { prev, self: link(offset), next: items.length < limit ? undefined : link(offset + limit) },
  }
}
