import { ApiError } from '../api-error.js'
import type { ApiRequest } from '../http/route.js'
import { checkId } from '../storage/catalog.js'

export function integer(query: URLSearchParams, name: string, fallback: number): number {
  const text = query.get(name)
  if (!text) return fallback
  if (!/^[+-]?\d+$/.test(text)) throw new ApiError('invalid', `${name} is invalid`)
  return Number(text)
}

/**
 * The page of a list that a request asks for, and the links to its neighbours, which repeat `filter`.
 * As on the real server, what the token may not see is taken out after the page is cut.
 */
export function page<T extends { readonly id: string }>(
  { path, query }: ApiRequest,
  all: readonly T[],
  isVisible: (item: T) => boolean,
  filter: Record<string, string> = {},
): { items: T[]; links: { prev?: string; self: string; next?: string } } {
  const offset = integer(query, 'offset', 0)
  const limit = integer(query, 'limit', 20)
  if (limit < 1 || limit > 100) throw new ApiError('invalid', 'limit must be between 1 and 100')
  const descending = query.get('descending') === 'true'
  const after = query.get('after') ? checkId(query.get('after')!) : undefined
  const ordered = descending ? all.toReversed() : all
  const position = ordered.findIndex(({ id }) => id === after)
  const items = ordered
    .filter(({ id }, index) => (position < 0 ? after === undefined || id > after : index > position))
    .slice(Math.max(offset, 0), Math.max(offset, 0) + limit)
    .filter(isVisible)

  const link = (start: number): string => {
    const place = { descending: String(descending), limit: String(limit), offset: String(start) }
    const parameters = new URLSearchParams({ ...filter, ...(after && { after }), ...place })
    parameters.sort()
    return `${path}?${parameters.toString()}`
  }
  const prev = offset > 0 ? link(Math.max(offset - limit, 0)) : undefined
  return {
    items,
    links: { prev, self: link(offset), next: items.length < limit ? undefined : link(offset + limit) },
  }
}
