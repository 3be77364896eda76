import { Rows } from '@influx-orm/core/internal/query'

/** Resources to iterate with `for await` or collect with `toArray()`. Each iteration queries the server again. */
export interface Listing<T> extends AsyncIterable<T> {
  toArray(): Promise<T[]>
}

const PAGE_SIZE = 100

export function listing<T>(read: () => Promise<T[]>): Listing<T> {
  return new Rows(async function* () {
    yield await read()
  })
}

/**
 * Reads every page before returning, so that a caller who deletes while iterating skips nothing. A short page does
 * not mean the end: the server filters out what the token cannot see after paging.
 */
export async function allPages<T extends { readonly id: string }>(
  read: (page: { limit: number; offset: number }, last: T | undefined) => Promise<T[]>,
): Promise<T[]> {
  const found = new Map<string, T>()
  let last: T | undefined
  for (let offset = 0; ; offset += PAGE_SIZE) {
    const items = await read({ limit: PAGE_SIZE, offset }, last)
    const before = found.size
    for (const item of items) found.set(item.id, item)
    if (found.size === before) return [...found.values()]
    last = items.at(-1)
  }
}
