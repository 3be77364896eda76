import { onTestFinished } from 'vitest'
import { startFlightProxy, type FlightResponse } from '../../support/flight-proxy.js'
import { queryIn, startProxy, type Received, type Sent } from '../../support/proxy.js'
import type { Target } from '../../support/targets.js'

/** As InfluxDB 3.10.1 words it. */
const FILE_LIMIT = 'External error: Query would scan 500 Parquet files, exceeding the file limit.'

export type Fault = { kind: 'cut'; share: number } | { kind: 'reset' } | { kind: 'late error' }

/** The response with an error after its rows, in the form that the language has for one. */
function withLateError({ path }: Sent, real: Received): Received {
  if (path === '/query')
    return { ...real, body: `${real.body}{"results":[{"statement_id":0,"error":"late"}]}\n` }
  if (!path.startsWith('/api/v2/query')) return { ...real, cutAfter: Buffer.byteLength(real.body) }
  const table =
    '#datatype,string,string\r\n#group,true,true\r\n#default,,\r\n,error,reference\r\n,late,\r\n\r\n'
  return { ...real, body: real.body + table }
}

function withFault(fault: Fault, sent: Sent, real: Received): Received {
  if (fault.kind === 'late error') return withLateError(sent, real)
  return {
    ...real,
    cutAfter: fault.kind === 'reset' ? -1 : Math.floor(Buffer.byteLength(real.body) * fault.share),
  }
}

function withFlightFault(fault: Fault, real: FlightResponse): FlightResponse {
  if (fault.kind === 'late error') return { ...real, status: 13, message: 'late' }
  return { ...real, cutAfter: fault.kind === 'reset' ? -1 : Math.floor(real.body.length * fault.share) }
}

/** How many of these times the InfluxQL or SQL of a repository would read. */
function timesRead(query: string, times: readonly bigint[]): number {
  const [start, stop] = ['>=', '<'].map(
    (symbol) => new RegExp(`time ${symbol} (?:\\w+\\()?(-?\\d+)`).exec(query)?.[1],
  )
  return times.filter((time) => !(start && time < BigInt(start)) && !(stop && time >= BigInt(stop))).length
}

/** A client whose requests pass a proxy that a test can tell to break them. */
export async function connectThroughFaults(target: Target) {
  const faults = {
    /** Strikes the request that comes after `skip` others. */
    next: undefined as { fault: Fault; skip: number } | undefined,
    /** Acts as Core's file limit does, as if each of these times had a file of its own. */
    files: undefined as { times: readonly bigint[]; limit: number } | undefined,
    struck: 0,
    queries: [] as string[],
  }
  function isPastFileLimit(query: string): boolean {
    if (query) faults.queries.push(query)
    const { files } = faults
    const readsPoints = query.startsWith('SELECT') && !/information_schema|influx-orm probe/.test(query)
    const isPast = !!files && readsPoints && timesRead(query, files.times) > files.limit
    if (isPast) faults.struck++
    return isPast
  }
  function dueFault(next: typeof faults.next): Fault | undefined {
    if (!next || next.skip-- > 0) return undefined
    faults.next = undefined
    faults.struck++
    return next.fault
  }

  const http = await startProxy(async (sent, forward) => {
    const { next } = faults
    if (isPastFileLimit(queryIn(sent))) {
      return sent.path === '/query'
        ? {
            status: 200,
            headers: {},
            body: JSON.stringify({ results: [{ statement_id: 0, error: FILE_LIMIT }] }),
          }
        : { status: 500, headers: {}, body: FILE_LIMIT }
    }
    const real = await forward(target.url)
    const fault = dueFault(next)
    return fault ? withFault(fault, sent, real) : real
  })
  const proxy = await startFlightProxy(http.url, async (ticket, forward) => {
    const { next } = faults
    if (isPastFileLimit(ticket.sql_query)) return { body: Buffer.alloc(0), status: 13, message: FILE_LIMIT }
    const real = await forward(target.url)
    const fault = dueFault(next)
    return fault ? withFlightFault(fault, real) : real
  })
  onTestFinished(http.close)
  onTestFinished(proxy.close)
  return { faults, client: await target.connect({ url: proxy.url, retry: { interval: 1 } }) }
}
