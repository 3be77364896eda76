import { HttpError, InfluxError, type ErrorCode } from '@influx-orm/core'
import { describe, invalid, nonEmptyText, oneOf, Rows } from '@influx-orm/core/internal'

/** A resource's name, its id, or the resource itself. Text is tried as a name first. */
export type Ref = string | { readonly id: string }

export type Status = 'active' | 'inactive'

/** Resources to go through with `for await`, or to collect with `toArray()`. Each reading asks the server anew. */
export interface Listing<T> extends AsyncIterable<T> {
  toArray(): Promise<T[]>
}

/** One property in which a resource is not as it was declared. */
export interface Difference {
  readonly property: string
  readonly from: string
  readonly to: string
}

const PAGE_SIZE = 100

export function listing<T>(read: () => Promise<T[]>): Listing<T> {
  return new Rows(async function* () {
    yield await read()
  })
}

/**
 * Reads every page before any item is handed out, so that a caller who deletes as it goes skips nothing.
 * A short page is not the last: the server takes out what the token may not see after it has cut the page.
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

export function hasCode(error: unknown, code: ErrorCode): boolean {
  return error instanceof InfluxError && error.code === code
}

/** A handler for `catch` that lets errors of these codes pass. */
export function ignoring(...codes: ErrorCode[]): (error: unknown) => undefined {
  return (error) => {
    if (!codes.some((code) => hasCode(error, code))) throw error
  }
}

/** Turns "not found" into `undefined`. */
export async function unlessMissing<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work
  } catch (error) {
    // A missing org, a missing route or a proxy's page is a fault of the configuration, and no answer.
    const isAnswer =
      error instanceof HttpError && !/^organization name|^(404|path|not found|<|$)/i.test(error.reason.trim())
    if (isAnswer && error.code === 'not_found') return undefined
    throw error
  }
}

/** Whether a request found what it is about. */
export async function wasThere(request: Promise<unknown>): Promise<boolean> {
  return (await unlessMissing(request.then(() => true))) ?? false
}

export function difference(property: string, from: string, to: string | undefined): Difference[] {
  return to === undefined || to === from ? [] : [{ property, from, to }]
}

export function optionalStatus(status: unknown): Status | undefined {
  return status === undefined ? undefined : oneOf(status, ['active', 'inactive'], 'status')
}

export function optionalName(name: unknown, path = 'name'): string | undefined {
  return name === undefined ? undefined : nonEmptyText(name, path)
}

export function optionalText(text: unknown, path: string): string | undefined {
  return text === '' ? text : optionalName(text, path)
}

/** A user's flag. Only `true` switches it on: the text "false" must not. */
export function flag(value: unknown, path: string): boolean {
  return oneOf(value ?? false, [true, false], path)
}

/** A user's list, which may be left out. */
export function listOf<T>(items: readonly T[] | undefined, path: string): readonly T[] {
  const given: unknown = items
  if (given === undefined || Array.isArray(given)) return items ?? []
  throw invalid(path, `must be an array, got ${describe(items)}.`)
}

export function optionalDate(text: string | undefined): Date | undefined {
  return text ? new Date(text) : undefined
}
