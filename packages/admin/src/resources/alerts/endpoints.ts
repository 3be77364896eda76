import { checkHeaders } from '@influx-orm/core/internal/http'
import { checkKeys, invalid, nonEmptyText, oneOf } from '@influx-orm/core/internal/util'
import type { Schemas } from '../../api/types.js'
import { optionalName } from '../common/input.js'
import {
  AlertCollection,
  ifDefined,
  withoutInterpolation,
  shapeIn,
  toAlertResource,
  type AlertChanges,
  type AlertResource,
  type AlertSpec,
  type SpecShape,
} from './alert-collection.js'

const METHODS = ['POST', 'GET', 'PUT'] as const

export interface HttpEndpointSpec extends AlertSpec {
  type: 'http'
  url: string
  /** By default `POST`. InfluxDB OSS stores it, but always posts. */
  method?: (typeof METHODS)[number]
  /** InfluxDB OSS stores them, but does not send them. */
  headers?: Readonly<Record<string, string>>
  /** A bearer token, or basic credentials. By default `'none'`. */
  auth?: 'none' | { token: string } | { username: string; password: string }
}

export interface SlackEndpointSpec extends AlertSpec {
  type: 'slack'
  url: string
  token?: string
}

export interface PagerDutyEndpointSpec extends AlertSpec {
  type: 'pagerduty'
  routingKey: string
  /** The link that an incident shows. */
  clientURL?: string
}

export interface TelegramEndpointSpec extends AlertSpec {
  type: 'telegram'
  token: string
  channel: string
}

export type EndpointSpec = HttpEndpointSpec | SlackEndpointSpec | PagerDutyEndpointSpec | TelegramEndpointSpec

/** Where notifications go. Its credentials are stored as secrets of the org, and are never returned. */
export type Endpoint = AlertResource &
  Readonly<
    | {
        type: 'http'
        url: string
        method: (typeof METHODS)[number]
        headers: Readonly<Record<string, string>>
        auth: 'none' | 'basic' | 'bearer'
      }
    | { type: 'slack'; url: string }
    | { type: 'pagerduty'; clientURL: string }
    | { type: 'telegram'; channel: string }
  >

const SHAPES = {
  http: { required: ['url'], optional: ['method', 'headers', 'auth'] },
  slack: { required: ['url'], optional: ['token'] },
  pagerduty: { required: ['routingKey'], optional: ['clientURL'] },
  telegram: { required: ['token', 'channel'], optional: [] },
}

// Error messages omit the URL, because a webhook's URL is a secret.
function httpUrl(url: unknown, path: string): string {
  const text = withoutInterpolation(url, path)
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text
  throw invalid(path, 'must be a URL that starts with http:// or https://.')
}

function authJson(auth: NonNullable<HttpEndpointSpec['auth']>): object {
  if (auth === 'none') return { authMethod: 'none' }
  checkKeys(auth, ['token', 'username', 'password'], 'auth')
  if ('token' in auth) return { authMethod: 'bearer', token: nonEmptyText(auth.token, 'auth.token') }
  return {
    authMethod: 'basic',
    username: nonEmptyText(auth.username, 'auth.username'),
    password: nonEmptyText(auth.password, 'auth.password'),
  }
}

/**
 * The notification endpoints of an org.
 *
 * @example
 * ```ts
 * await admin.notificationEndpoints.ensure({ type: 'http', name: 'On call', url: 'https://example.com/alerts' })
 * ```
 */
export class Endpoints extends AlertCollection<Endpoint, EndpointSpec, Schemas['NotificationEndpoint']> {
  protected readonly kind = 'notification endpoint'
  protected readonly route = 'notificationEndpoints'

  protected shapeOf(type: unknown): SpecShape {
    return shapeIn(SHAPES, type)
  }

  protected defaults({ type }: EndpointSpec): object {
    return type === 'http' ? { method: 'POST', authMethod: 'none' } : {}
  }

  protected toJson(changes: AlertChanges<EndpointSpec>): object {
    const spec: AlertChanges<HttpEndpointSpec> &
      AlertChanges<PagerDutyEndpointSpec> &
      AlertChanges<TelegramEndpointSpec> = changes
    if (spec.headers !== undefined) checkHeaders(spec.headers, 'headers')
    return {
      url: ifDefined(spec.url, (url) => httpUrl(url, 'url')),
      method: ifDefined(spec.method, (method) => oneOf(method, METHODS, 'method')),
      headers: spec.headers,
      token: optionalName(spec.token, 'token'),
      routingKey: optionalName(spec.routingKey, 'routingKey'),
      clientURL: ifDefined(spec.clientURL, (url) => httpUrl(url, 'clientURL')),
      channel: ifDefined(spec.channel, (channel) => withoutInterpolation(channel, 'channel')),
      ...ifDefined(spec.auth, authJson),
    }
  }

  protected fromJson(json: Schemas['NotificationEndpoint']): Endpoint {
    const base = toAlertResource(json)
    switch (json.type) {
      case 'http': {
        const { url, method, headers = {}, authMethod } = json
        return { ...base, type: 'http', url, method, headers, auth: authMethod }
      }
      case 'slack':
        return { ...base, type: 'slack', url: json.url ?? '' }
      case 'pagerduty':
        return { ...base, type: 'pagerduty', clientURL: json.clientURL ?? '' }
      case 'telegram':
        return { ...base, type: 'telegram', channel: json.channel }
    }
  }
}
