import type { Delay } from '@influx-orm/core'
import { toMilliseconds } from '@influx-orm/core/internal/time'
import {
  checkKeys,
  describe,
  invalid,
  isDate,
  nonEmptyText,
  oneOf,
  wholeNumber,
} from '@influx-orm/core/internal/util'
import type { RouteKind } from '../http/route.js'

/** Which requests a fault applies to. `query` stands for `flux`, `influxql` and `sql`. */
export type FaultRoute = RouteKind | 'query'

/** Something that goes wrong with a request. `delay` combines with any one of the other effects. */
export interface Fault {
  /** Default: any request. */
  route?: FaultRoute
  /** How many requests it affects. Default: 1. `Infinity` lasts until `clearFaults` or `reset`. */
  times?: number
  /** Waits this long first: milliseconds, or text such as `'2s'`. */
  delay?: Delay
  /** Responds with this status, without handling the request. */
  status?: number
  /** With `status`: the `Retry-After` header, in seconds or as a date. */
  retryAfter?: number | Date
  /** With `status`: the message in InfluxDB's error body. */
  message?: string
  /** With `status`: the whole body instead, such as a proxy's HTML page. */
  body?: string
  /** Resets the connection. With `'after'` the request is handled first, so only the response is lost. */
  reset?: true | 'after'
  /** Sends this many bytes of the response body, then drops the connection. */
  cutAfter?: number
  /** Ends a query's response with this error, after its rows and with status 200. */
  lateError?: string
}

/** A checked fault, with its delay in milliseconds. */
export type ActiveFault = Omit<Fault, 'times' | 'delay'> & { times: number; delay: number }

const ROUTES = ['write', 'query', 'flux', 'influxql', 'sql', 'delete', 'health', 'management'] as const
const EFFECTS = ['status', 'reset', 'cutAfter', 'lateError'] as const
const STATUS_DETAILS = ['retryAfter', 'message', 'body'] as const

function checkStatus(fault: Fault): void {
  const { status, retryAfter } = fault
  const detail = STATUS_DETAILS.find((key) => fault[key] !== undefined)
  if (status === undefined) {
    if (detail) throw invalid(detail, 'needs a status.')
    return
  }
  if (wholeNumber(status, 200, 'status') > 599) throw invalid('status', `must be at most 599, got ${status}.`)
  if (retryAfter !== undefined && !isDate(retryAfter)) wholeNumber(retryAfter, 0, 'retryAfter')
  for (const key of ['message', 'body'] as const) {
    const text: unknown = fault[key] ?? ''
    if (typeof text !== 'string') throw invalid(key, `must be a string, got ${describe(text)}.`)
  }
}

function check(fault: Fault): ActiveFault {
  checkKeys(fault, ['route', 'times', 'delay', ...EFFECTS, ...STATUS_DETAILS], 'the fault')
  const effects = EFFECTS.filter((key) => fault[key] !== undefined)
  if (effects.length > 1)
    throw invalid(effects[1]!, `cannot be combined with ${effects[0]!}: add two faults.`)
  if (effects.length === 0 && fault.delay === undefined) {
    throw invalid('The fault', `does nothing. Give one of: delay, ${EFFECTS.join(', ')}.`)
  }
  checkStatus(fault)
  const { route = fault.lateError === undefined ? undefined : 'query', times = 1 } = fault
  if (route !== undefined) oneOf(route, fault.lateError ? ['query', 'flux', 'influxql'] : ROUTES, 'route')
  if (fault.reset !== undefined) oneOf(fault.reset, [true, 'after'], 'reset')
  if (fault.cutAfter !== undefined) wholeNumber(fault.cutAfter, 0, 'cutAfter')
  if (fault.lateError !== undefined) nonEmptyText(fault.lateError, 'lateError')
  return {
    ...fault,
    route,
    times: times === Infinity ? times : wholeNumber(times, 1, 'times'),
    delay: fault.delay === undefined ? 0 : toMilliseconds(fault.delay, 'delay'),
  }
}

/** The faults that wait for a request, oldest first. */
export class FaultQueue {
  private waiting: ActiveFault[] = []

  add(fault: Fault): void {
    this.waiting.push(check(fault))
  }

  /** Consumes one use of the first fault that matches this kind of request. */
  take(kind: RouteKind): ActiveFault | undefined {
    const group = kind === 'flux' || kind === 'influxql' || kind === 'sql' ? 'query' : kind
    const fault = this.waiting.find(({ route }) => route === undefined || route === kind || route === group)
    if (fault && --fault.times === 0) this.waiting.splice(this.waiting.indexOf(fault), 1)
    return fault
  }

  clear(): void {
    this.waiting = []
  }
}
