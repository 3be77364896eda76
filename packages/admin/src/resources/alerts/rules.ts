import type { CallOptions } from '@influx-orm/core'
import { checkKeys, invalid, nonEmptyText, oneOf } from '@influx-orm/core/internal/util'
import type { Schemas } from '../../api/types.js'
import { listOf } from '../common/input.js'
import type { Ref } from '../common/resource.js'
import {
  AlertCollection,
  durationJson,
  ifDefined,
  withoutInterpolation,
  toAlertResource,
  type AlertChanges,
  type AlertResource,
  type AlertSpec,
  type SpecShape,
} from './alert-collection.js'
import { LEVELS, tagList, type Level } from './checks.js'
import { Endpoints, type Endpoint } from './endpoints.js'

/** A level that a status has, or a change from one level to another. */
export type Trigger = Level | 'ANY' | { from: Level | 'ANY'; to: Level | 'ANY' }

export interface RuleSpec extends AlertSpec {
  endpoint: Ref
  every: string
  offset?: string
  /** The statuses that are sent, such as `['CRIT', { from: 'CRIT', to: 'OK' }]`. */
  on: readonly Trigger[]
  /** Only statuses that have these tags. */
  tags?: Readonly<Record<string, string>>
  /**
   * A template in which `${…}` is evaluated as Flux. Default `${r._message}`. An HTTP endpoint receives the whole
   * status instead.
   */
  message?: string
  /** For a Slack endpoint. */
  channel?: string
}

/** Sends the statuses of checks to an endpoint. */
export interface Rule extends AlertResource {
  readonly type: Endpoint['type'] | 'smtp'
  readonly endpointID: string
  readonly every: string
  readonly offset: string | undefined
  readonly on: readonly Trigger[]
  /** The tags that a status must equal. */
  readonly tags: Readonly<Record<string, string>>
  readonly message: string | undefined
  readonly channel: string | undefined
}

function triggerJson(trigger: Trigger, index: number): Schemas['StatusRule'] {
  const level = (value: unknown): Level | 'ANY' => oneOf(value, [...LEVELS, 'ANY'], `on[${index}]`)
  if (typeof trigger === 'string') return { currentLevel: level(trigger) }
  checkKeys(trigger, ['from', 'to'], `on[${index}]`)
  return { previousLevel: level(trigger.from), currentLevel: level(trigger.to) }
}

function toTrigger({ previousLevel, currentLevel }: Schemas['StatusRule']): Trigger {
  const to = currentLevel as Level
  return previousLevel ? { from: previousLevel as Level, to } : to
}

/**
 * The notification rules of an org.
 *
 * @example
 * ```ts
 * await admin.notificationRules.ensure({
 *   name: 'Page on critical',
 *   endpoint: 'On call',
 *   every: '1m',
 *   on: ['CRIT', { from: 'CRIT', to: 'OK' }],
 * })
 * ```
 */
export class Rules extends AlertCollection<Rule, RuleSpec, Schemas['NotificationRule']> {
  protected readonly kind = 'notification rule'
  protected readonly route = 'notificationRules'

  protected shapeOf(): SpecShape {
    return { required: ['endpoint', 'every', 'on'], optional: ['offset', 'tags', 'message', 'channel'] }
  }

  protected defaults(): object {
    return { messageTemplate: '${r._message}' }
  }

  protected async toJson(spec: AlertChanges<RuleSpec>, options: CallOptions): Promise<object> {
    const json = {
      every: durationJson(spec.every, 'every'),
      offset: durationJson(spec.offset, 'offset', 0),
      statusRules: ifDefined(spec.on, (on) => {
        if (listOf(on, 'on').length > 0) return on.map(triggerJson)
        throw invalid('on', 'must have at least one level.')
      }),
      tagRules: ifDefined(spec.tags, (tags) => tagList(tags).map((tag) => ({ ...tag, operator: 'equal' }))),
      messageTemplate: ifDefined(spec.message, (message) => nonEmptyText(message, 'message')),
      channel: ifDefined(spec.channel, (channel) => withoutInterpolation(channel, 'channel')),
    }
    // A rule has the type of its endpoint.
    const endpoint = await ifDefined(spec.endpoint, (ref) => new Endpoints(this.context).get(ref, options))
    return { ...json, endpointID: endpoint?.id, type: endpoint?.type }
  }

  protected fromJson(json: Schemas['NotificationRule']): Rule {
    const equalities = (json.tagRules ?? []).filter(({ operator }) => operator === 'equal')
    return {
      ...toAlertResource(json),
      type: json.type,
      endpointID: json.endpointID,
      every: json.every!,
      offset: json.offset,
      on: json.statusRules.map(toTrigger),
      tags: Object.fromEntries(equalities.map(({ key, value }) => [key!, value!])),
      message: 'messageTemplate' in json ? json.messageTemplate : undefined,
      channel: ('channel' in json && json.channel) || undefined,
    }
  }
}
