import { hostname } from 'node:os'
import type { Writer } from '@influx-orm/core'
import type { Input } from '@influx-orm/mapping'
import type { RequestHandler } from 'express'
import type { HttpRequest } from '../models.js'

/** nginx's status for a connection that closed before the response was complete. */
const CUT_OFF = 499
const MAX_TEXT = 300

/** Records each request once it has ended. `push` never waits or throws, so the database cannot harm a request. */
export function recordRequests(writer: Writer<Input<HttpRequest>>): RequestHandler {
  const host = hostname()
  return (request, response, next) => {
    const start = performance.now()
    const { method, path } = request

    // Without a time, the writer gives each point its own nanosecond, and none overwrites another.
    response.once('close', () => {
      writer.push({
        host,
        method,
        route: String((request.route as { path: string | RegExp } | undefined)?.path ?? '(no route)'),
        status: response.writableFinished ? response.statusCode : CUT_OFF,
        durationMs: Math.round((performance.now() - start) * 1000) / 1000,
        path: path.slice(0, MAX_TEXT),
        userAgent: request.get('user-agent')?.slice(0, MAX_TEXT),
      })
    })
    next()
  }
}
