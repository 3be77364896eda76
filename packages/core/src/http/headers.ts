import manifest from '../../package.json' with { type: 'json' }
import type { Settings } from '../config/settings.js'

/** The `Authorization` header for a username and password. */
export function basicAuthorization(username: string, password = ''): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`
}

/** The headers of every request of a client. */
export function commonHeaders({
  token,
  username,
  password,
  userAgent,
  headers = {},
}: Settings): Record<string, string> {
  return {
    'user-agent': `influx-orm/${manifest.version} ${userAgent ?? ''}`.trimEnd(),
    ...(token && { authorization: `Token ${token}` }),
    ...(username && { authorization: basicAuthorization(username, password) }),
    ...Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])),
  }
}
