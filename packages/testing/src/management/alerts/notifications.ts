import { ApiError, NotSupported } from '../../api-error.js'
import { property } from '../../http/route.js'
import { type Body, records, stringEntries } from '../resource.js'
import { levelIn } from './checks.js'
import { type DocumentKind, documentsOf, type Draft, scheduleIn } from './documents.js'

const NO_MESSAGE: Readonly<Record<string, string>> = {
  slack: 'slack msg template is empty',
  pagerduty: 'pagerduty invalid message template',
  telegram: 'Telegram MessageTemplate is invalid',
}

function demand(condition: unknown, message: string): void {
  if (!condition) throw new ApiError('invalid', message)
}

function httpDetails({ body, secret }: Draft): Body {
  const text = (name: string): string => property(body, name, 'string') ?? ''
  const [url, method, authMethod] = [text('url'), text('method'), text('authMethod')]
  const [token, username, password] = ['token', 'username', 'password'].map((name) => secret(name, name))
  const headers = stringEntries(body.headers, 'headers')
  demand(url, 'http endpoint URL is empty')
  demand(['GET', 'POST', 'PUT'].includes(method), 'invalid http http method')
  demand(['none', 'basic', 'bearer'].includes(authMethod), 'invalid http auth method')
  demand(authMethod !== 'basic' || (username && password), 'invalid http username/password for basic auth')
  demand(authMethod !== 'bearer' || token, 'invalid http token for bearer auth')
  return {
    url,
    method,
    authMethod,
    token,
    username,
    password,
    contentTemplate: text('contentTemplate'),
    headers: headers.length > 0 ? Object.fromEntries(headers) : undefined,
  }
}

function endpointDetails(draft: Draft): Body {
  const { body, secret } = draft
  const text = (name: string): string => property(body, name, 'string') ?? ''
  const type = text('type')
  switch (type) {
    case 'http':
      return { type, ...httpDetails(draft) }
    case 'slack':
      demand(text('url'), 'slack endpoint URL must be provided')
      return { type, url: text('url'), token: secret('token', 'token') }
    case 'pagerduty':
      demand(text('routingKey'), 'pagerduty routing key is invalid')
      return { type, clientURL: text('clientURL'), routingKey: secret('routingKey', 'routing-key') }
    case 'telegram':
      demand(text('token'), 'empty telegram bot token')
      demand(text('channel'), 'empty telegram channel')
      return { type, channel: text('channel'), token: secret('token', 'token') }
    default:
      throw new ApiError('invalid', `invalid notification endpoint type ${type}`)
  }
}

export const endpoints: DocumentKind = {
  type: 'notificationEndpoints',
  title: 'Notification Endpoint',
  isTask: false,
  hasUniqueNames: true,
  missing: (id) => `notification endpoint not found for key "${id}"`,
  details: endpointDetails,
}

function messageDetails(type: string, body: Body): Body {
  const text = (name: string): string => property(body, name, 'string') ?? ''
  if (type === 'http') return {}
  const messageTemplate = text('messageTemplate')
  demand(messageTemplate, NO_MESSAGE[type]!)
  if (type === 'slack') return { messageTemplate, channel: text('channel') }
  if (type === 'pagerduty') return { messageTemplate }
  const disableWebPagePreview = property(body, 'disableWebPagePreview', 'boolean') ?? false
  return { messageTemplate, parseMode: text('parseMode'), disableWebPagePreview }
}

function ruleDetails({ request, body }: Draft): Body {
  const [type = '', endpointID = ''] = ['type', 'endpointID'].map((name) => property(body, name, 'string'))
  const endpoint = documentsOf(request.instance, endpoints.type).get(endpointID)
  if (!endpoint) throw new ApiError('not found', endpoints.missing(endpointID))
  const schedule = scheduleIn(body)
  if (endpoint.details.type !== type || schedule.every === undefined) {
    throw new NotSupported('a notification rule without every, or of another type than its endpoint')
  }
  const tagRules = records(body, 'tagRules')
  const statusRules = records(body, 'statusRules').map((rule) => ({
    currentLevel: levelIn(rule, 'currentLevel'),
    previousLevel: rule.previousLevel ? levelIn(rule, 'previousLevel') : null,
  }))
  return {
    type,
    endpointID,
    ...schedule,
    statusRules,
    ...messageDetails(type, body),
    runbookLink: property(body, 'runbookLink', 'string') ?? '',
    tagRules: tagRules.length > 0 ? tagRules : undefined,
  }
}

export const rules: DocumentKind = {
  type: 'notificationRules',
  title: 'Notification Rule',
  isTask: true,
  hasUniqueNames: false,
  missing: () => 'notification rule not found',
  details: ruleDetails,
}
