/** The error that a promise rejects with. */
export function failure(promise: Promise<unknown>): Promise<any> {
  return promise.then(
    () => Promise.reject(new Error('Expected a rejection.')),
    (error: unknown) => error,
  )
}

export const point = (n: number) => ({ measurement: 'm', fields: { v: n }, time: BigInt(n) })
export const line = (n: number) => `m v=${n} ${n}`

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index))
}

/** A promise, and the function that resolves it. */
export function gate() {
  let open = () => {}
  const opened = new Promise<void>((resolve) => (open = resolve))
  return { opened, open }
}
