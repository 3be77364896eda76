import { onTestFinished } from 'vitest'
import { FakeInflux } from '../fake-influx.js'
import type { FakeInfluxOptions } from '../options.js'

/** A fake for the running test, and plain requests to it. */
export async function startFake(options?: FakeInfluxOptions) {
  const fake = await FakeInflux.start(options)
  onTestFinished(() => fake.close())
  const send = (
    path: string,
    body?: string | Buffer | URLSearchParams,
    headers: Record<string, string> = {},
  ) =>
    fetch(fake.url + path, {
      method: 'POST',
      body,
      headers: { authorization: `Token ${fake.token}`, ...headers },
    })
  const write = (lines: string | Buffer, headers?: Record<string, string>, bucket = fake.bucket) =>
    send(`/api/v2/write?org=${fake.org}&bucket=${bucket}`, lines, headers)
  const query = (q: string, form: Record<string, string> = {}) =>
    send('/query', new URLSearchParams({ db: fake.bucket, epoch: 'ns', q, ...form }))
  /** The rows of all the series of one statement. */
  const rows = async (q: string, form?: Record<string, string>) => {
    const { results } = (await (await query(q, form)).json()) as any
    if (results[0].error) throw new Error(results[0].error)
    return (results[0].series ?? []).flatMap((series: any) => series.values)
  }
  return { fake, send, write, query, rows }
}
