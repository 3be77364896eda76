import type { FluxSource } from '@influx-orm/core'
import { fluxKey } from '@influx-orm/core/internal/flux-text'
import { checkKeys, describe, invalid, isRecord, nonEmptyText, oneOf } from '@influx-orm/core/internal/util'
import type { Schemas } from '../../api/types.js'
import { fluxText, listOf } from '../common/input.js'
import {
  AlertCollection,
  durationJson,
  ifDefined,
  withoutInterpolation,
  shapeIn,
  toAlertResource,
  type AlertChanges,
  type AlertResource,
  type AlertSpec,
  type SpecShape,
} from './alert-collection.js'

export const LEVELS = ['CRIT', 'WARN', 'INFO', 'OK'] as const

export type Level = (typeof LEVELS)[number]

/** The level that a value gets when it is above, below, between or outside some bounds. */
export type Threshold = { level: Level } & (
  | { above: number }
  | { below: number }
  | { between: readonly [min: number, max: number] }
  | { outside: readonly [min: number, max: number] }
)

interface CheckSpecBase extends AlertSpec {
  /** Flux that selects the data. The server replaces the start of its `range`. */
  query: string | FluxSource
  every: string
  offset?: string
  /** The status message. It is a template: `${r._level}` and the like are evaluated as Flux. */
  message?: string
  /** Added to each status, for rules to match. */
  tags?: Readonly<Record<string, string>>
}

/** Compares the values of one field, which the query names as `r._field == "…"`, with bounds. */
export interface ThresholdCheckSpec extends CheckSpecBase {
  type: 'threshold'
  thresholds: readonly Threshold[]
}

/** Reports series that have stopped sending data. */
export interface DeadmanCheckSpec extends CheckSpecBase {
  type: 'deadman'
  /** How long a series may go without data. */
  timeSince: string
  /** How far back to look for series. A series that has been silent for longer is no longer reported. */
  staleTime: string
  /** By default `CRIT`. */
  level?: Level
}

export type CheckSpec = ThresholdCheckSpec | DeadmanCheckSpec

interface CheckBase extends AlertResource {
  readonly query: string
}

interface ScheduledCheck extends CheckBase {
  readonly every: string
  readonly offset: string | undefined
  readonly message: string
  readonly tags: Readonly<Record<string, string>>
}

/** A `custom` check is one that was written in Flux, through `admin.api` or the UI. */
export type Check =
  | (ScheduledCheck & { readonly type: 'threshold'; readonly thresholds: readonly Threshold[] })
  | (ScheduledCheck &
      Readonly<Required<Pick<DeadmanCheckSpec, 'type' | 'timeSince' | 'staleTime' | 'level'>>>)
  | (CheckBase & { readonly type: 'custom' })

const OPTIONAL = ['offset', 'message', 'tags']
const SHAPES = {
  threshold: { required: ['query', 'every', 'thresholds'], optional: OPTIONAL },
  deadman: { required: ['query', 'every', 'timeSince', 'staleTime'], optional: [...OPTIONAL, 'level'] },
}

function thresholdJson(threshold: Threshold, index: number): Schemas['Threshold'] {
  const path = `thresholds[${index}]`
  checkKeys(threshold, ['level', 'above', 'below', 'between', 'outside'], path)
  const { level: wanted, ...bounds } = threshold
  const level = oneOf(wanted, LEVELS, `${path}.level`)
  const [[kind, bound] = [], ...more] = Object.entries<unknown>(bounds).filter(
    ([, value]) => value !== undefined,
  )
  if (kind === undefined || more.length > 0)
    throw invalid(path, 'needs one of above, below, between and outside.')
  if (kind === 'above' || kind === 'below') {
    if (!Number.isFinite(bound)) throw invalid(`${path}.${kind}`, `must be a number, got ${describe(bound)}.`)
    return { level, type: kind === 'above' ? 'greater' : 'lesser', value: bound as number }
  }
  const [min = NaN, max = NaN] =
    Array.isArray(bound) && bound.every(Number.isFinite) ? (bound as number[]) : []
  if (!(min <= max)) throw invalid(`${path}.${kind}`, 'must be two numbers, the smaller first.')
  return { level, type: 'range', min, max, within: kind === 'between' }
}

function toThreshold(json: Schemas['Threshold']): Threshold {
  const level = json.level as Level
  if (json.type === 'greater') return { level, above: json.value }
  if (json.type === 'lesser') return { level, below: json.value }
  const bounds = [json.min ?? 0, json.max ?? 0] as const
  return json.within ? { level, between: bounds } : { level, outside: bounds }
}

/** Converts tags to the key-value list that checks and rules use. */
export function tagList(tags: unknown): { key: string; value: string }[] {
  if (!isRecord(tags)) throw invalid('tags', `must be an object, got ${describe(tags)}.`)
  return Object.entries(tags).map(([key, value]) => {
    // The server writes a key into Flux without quotes.
    if (fluxKey(key) !== key)
      throw invalid(`tags.${key}`, 'must have a key of letters, digits and underscores.')
    return { key, value: withoutInterpolation(value, `tags.${key}`) }
  })
}

/**
 * The checks of an org. They write statuses to the bucket `_monitoring`, where rules find them.
 *
 * @example
 * ```ts
 * await admin.checks.ensure({
 *   type: 'threshold',
 *   name: 'Too hot',
 *   query: 'from(bucket: "raw") |> range(start: -1m) |> filter(fn: (r) => r._field == "temp")',
 *   every: '1m',
 *   thresholds: [{ level: 'CRIT', above: 30 }],
 * })
 * ```
 */
export class Checks extends AlertCollection<Check, CheckSpec, Schemas['Check']> {
  protected readonly kind = 'check'
  protected readonly route = 'checks'

  protected shapeOf(type: unknown): SpecShape {
    return shapeIn(SHAPES, type)
  }

  protected defaults({ type }: CheckSpec): object {
    const statusMessageTemplate = '${r._check_name} is ${r._level}'
    return type === 'deadman' ? { statusMessageTemplate, level: 'CRIT' } : { statusMessageTemplate }
  }

  protected toJson(changes: AlertChanges<CheckSpec>): object {
    const spec: AlertChanges<ThresholdCheckSpec> & AlertChanges<DeadmanCheckSpec> = changes
    return {
      query: ifDefined(spec.query, (query) => ({ text: fluxText(query, 'query') })),
      every: durationJson(spec.every, 'every'),
      offset: durationJson(spec.offset, 'offset', 0),
      statusMessageTemplate: ifDefined(spec.message, (message) => nonEmptyText(message, 'message')),
      tags: ifDefined(spec.tags, tagList),
      thresholds: ifDefined(spec.thresholds, (thresholds) => {
        const list = listOf(thresholds, 'thresholds').map(thresholdJson)
        if (list.length > 0 && new Set(list.map(({ level }) => level)).size === list.length) return list
        throw invalid('thresholds', 'must have at least one threshold, and at most one of each level.')
      }),
      timeSince: durationJson(spec.timeSince, 'timeSince'),
      staleTime: durationJson(spec.staleTime, 'staleTime'),
      level: ifDefined(spec.level, (level) => oneOf(level, LEVELS, 'level')),
    }
  }

  protected fromJson(json: Schemas['Check']): Check {
    const base = { ...toAlertResource(json), query: json.query.text ?? '' }
    if (json.type === 'custom') return { ...base, type: 'custom' }
    const scheduled = {
      ...base,
      every: json.every!,
      offset: json.offset,
      message: json.statusMessageTemplate ?? '',
      tags: Object.fromEntries((json.tags ?? []).map(({ key, value }) => [key!, value!])),
    }
    if (json.type === 'threshold') {
      return { ...scheduled, type: 'threshold', thresholds: (json.thresholds ?? []).map(toThreshold) }
    }
    const { timeSince, staleTime, level } = json
    return {
      ...scheduled,
      type: 'deadman',
      timeSince: timeSince!,
      staleTime: staleTime!,
      level: level as Level,
    }
  }
}
