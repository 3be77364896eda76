import { ResponseError, type CallOptions } from '@influx-orm/core'
import { basicAuthorization } from '@influx-orm/core/internal/http'
import { checkKeys, nonEmptyText } from '@influx-orm/core/internal/util'
import type { Context } from '../../context.js'

export interface Credentials {
  username: string
  password: string
}

/** Signs in, and returns the session's cookie. */
export async function openSession(
  context: Context,
  credentials: Credentials,
  options: CallOptions,
): Promise<string> {
  checkKeys(credentials, ['username', 'password'], 'the credentials')
  const authorization = basicAuthorization(
    nonEmptyText(credentials.username, 'username'),
    nonEmptyText(credentials.password, 'password'),
  )
  await context.requireV2(options)
  const { signal, timeout } = options
  const request = {
    method: 'POST',
    path: '/api/v2/signin',
    headers: { authorization },
    signal,
    timeout,
  } as const
  const response = await context.connection.transport.send(request)
  await response.text()
  // A load balancer's cookie is kept too: a session lives in the memory of one server.
  const cookies = [response.headers['set-cookie'] ?? []].flat().map((cookie) => cookie.split(';')[0])
  if (cookies.length > 0) return cookies.join('; ')
  throw new ResponseError('The server accepted the sign-in, but sent no cookie. A proxy may be removing it.')
}
