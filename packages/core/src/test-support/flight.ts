import { readFileSync } from 'node:fs'

/** Responses of InfluxDB 3 Core 3.10.1 to one query over both transports. The contract suite records them. */
export const RECORDED = (
  JSON.parse(readFileSync(new URL('../flight/fixtures/responses.json', import.meta.url), 'utf8')) as {
    name: string
    jsonl: string
    flight: string
  }[]
).map(({ name, jsonl, flight }) => ({ name, jsonl, flight: Buffer.from(flight, 'base64') }))

/** The response with one column of each type that InfluxDB stores. */
export const STORED = RECORDED.find(({ name }) => name === 'stored types')!

/** The gRPC messages of a body, each with its prefix. */
export function messagesOf(body: Buffer): Buffer[] {
  if (body.length === 0) return []
  const end = 5 + body.readUInt32BE(1)
  return [body.subarray(0, end), ...messagesOf(body.subarray(end))]
}
