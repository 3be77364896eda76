import { types } from 'node:util'
import { onAbort } from '../../http/abort.js'
import type { Point } from '../../line-protocol/point.js'

/** An RxJS Observable, or anything of its shape. */
export interface Subscribable<Item> {
  subscribe(observer: { next(item: Item): void; error(error: unknown): void; complete(): void }): {
    unsubscribe(): void
  }
}

/** One item, or many. A lazy source may also yield whole arrays of items. */
export type Source<Item> =
  | Item
  | Iterable<Item | readonly Item[]>
  | AsyncIterable<Item | readonly Item[]>
  | Subscribable<Item | readonly Item[]>

/** An object that writes itself as line protocol, such as the official client's `Point`. */
export interface LineProtocolConvertible {
  toLineProtocol(): string | undefined
}

/** A point, or line protocol as text or bytes. */
export type WriteItem = Point | string | Uint8Array | LineProtocolConvertible

function has(value: unknown, method: PropertyKey): boolean {
  return typeof value === 'object' && value !== null && typeof (value as never)[method] === 'function'
}

export function isText(value: unknown): value is string | Uint8Array {
  return typeof value === 'string' || (ArrayBuffer.isView(value) && types.isUint8Array(value))
}

export function isConvertible(value: unknown): value is LineProtocolConvertible {
  return has(value, 'toLineProtocol')
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return has(value, Symbol.iterator) && !ArrayBuffer.isView(value)
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return has(value, Symbol.asyncIterator)
}

export function isSubscribable(value: unknown): value is Subscribable<unknown> {
  return has(value, 'subscribe') && !isAsyncIterable(value)
}

/** Whether a source yields its items one by one, and can be read only once. */
export function isLazy(value: unknown): boolean {
  return !Array.isArray(value) && (isIterable(value) || isAsyncIterable(value) || isSubscribable(value))
}

/**
 * Copies an array, flattened by one level, so that the caller may reuse it. Other sources are returned
 * unchanged.
 */
export function snapshot(source: unknown): unknown {
  if (!Array.isArray(source)) return source
  // flat() takes many times as long as slice().
  return source.some((item) => Array.isArray(item)) ? source.flat() : source.slice()
}

/** Subscribes to a source that has no backpressure. Returns whether it completed. */
export function listen(
  source: Subscribable<unknown>,
  take: (items: unknown) => void,
  signal: AbortSignal,
): Promise<boolean> {
  let subscription: { unsubscribe(): void } | undefined
  let unsubscribe: (() => void) | undefined
  return new Promise<boolean>((resolve, reject) => {
    unsubscribe = onAbort(signal, () => resolve(false))
    if (signal.aborted) return
    subscription = source.subscribe({
      next: (items) => (signal.aborted ? undefined : take(items)),
      error: reject,
      complete: () => resolve(true),
    })
  }).finally(() => {
    unsubscribe?.()
    subscription?.unsubscribe()
  })
}
