import type { CallOptions } from '@influx-orm/core'
import { checkKeys, invalid, isRecord, nonEmptyText, oneOf, describe } from '@influx-orm/core/internal/util'
import type { Route, RouteArguments, Schemas } from '../../api/types.js'
import { Collection } from '../common/collection.js'
import { formatSeconds, toSeconds } from '../common/durations.js'
import { optionalStatus, optionalText } from '../common/input.js'
import { allPages } from '../common/listing.js'
import type { Ref, Status } from '../common/resource.js'
import { toLabel, type Label } from '../labels.js'
import { labelLinks, labelNames, withLabels, type LinkOwner, type Links } from '../links.js'

/** What checks, notification endpoints and notification rules have in common. */
export interface AlertResource {
  readonly id: string
  readonly orgID: string
  readonly name: string
  readonly description: string
  readonly status: Status
  readonly labels: readonly Label[]
  readonly createdAt: Date
}

export interface AlertSpec {
  name: string
  description?: string
  /** A new one is active by default. */
  status?: Status
  /** Labels to attach, by name. Missing labels are created. */
  labels?: readonly string[]
}

/** Any properties of a spec except its `type`, which cannot change. */
export type AlertChanges<Spec> = Spec extends unknown ? Partial<Omit<Spec, 'type'>> : never

/** The server's JSON for a check, endpoint or rule. */
export interface AlertJson {
  id?: string
  orgID?: string
  type: string
  name: string
  description?: string
  status?: Status
  labels?: Schemas['Labels']
  createdAt?: string
}

/** The properties of one type of spec, beyond those of {@link AlertSpec}. */
export interface SpecShape {
  readonly required: readonly string[]
  readonly optional: readonly string[]
}

const COMMON = ['name', 'description', 'status', 'labels']

export function toAlertResource(json: AlertJson): AlertResource {
  return {
    id: json.id!,
    orgID: json.orgID!,
    name: json.name,
    description: json.description ?? '',
    status: json.status!,
    labels: (json.labels ?? []).map(toLabel),
    createdAt: new Date(json.createdAt!),
  }
}

/** Converts a property of a spec, unless it is left out. */
export function ifDefined<T, Json>(value: T | undefined, convert: (value: T) => Json): Json | undefined {
  return value === undefined ? undefined : convert(value)
}

export function durationJson(duration: string | undefined, path: string, least = 1): string | undefined {
  // An offset is written in hours, since the server reads it with Go's duration parser, which has no days.
  return ifDefined(duration, () =>
    formatSeconds(toSeconds(duration, path, least), path === 'offset' ? 'h' : 'd'),
  )
}

/** Validates text that the server inserts into a Flux string, where `${` would start an interpolation. */
export function withoutInterpolation(text: unknown, path: string): string {
  const checked = nonEmptyText(text, path)
  if (!checked.includes('${')) return checked
  throw invalid(path, 'must not contain "${", which the server would run as Flux.')
}

/** The base of checks, endpoints and rules, which share one API shape and are updated by full replacement. */
export abstract class AlertCollection<
  T extends AlertResource,
  Spec extends AlertSpec,
  Json extends AlertJson,
> extends Collection<T> {
  /** The name used in paths, and as the key of a list response. */
  protected abstract readonly route: 'checks' | 'notificationEndpoints' | 'notificationRules'
  protected abstract fromJson(json: Json): T
  protected abstract shapeOf(type: unknown): SpecShape
  /** Converts the type-specific properties to JSON. `undefined` leaves a property unchanged. */
  protected abstract toJson(changes: AlertChanges<Spec>, options: CallOptions): object | Promise<object>
  /** Default values for properties that the spec omits. */
  protected abstract defaults(spec: Spec): object

  /** Creates the resource, and attaches its labels. */
  async create(spec: Spec, options: CallOptions = {}): Promise<T> {
    const json = await this.#specJson(spec, options)
    const body = { status: 'active', ...json, orgID: await this.context.orgID(options) }
    const item = this.fromJson(await this.#send('POST', undefined, { ...options, body }))
    return withLabels(this.#linkOwner(item), item, spec.labels, options)
  }

  /**
   * Creates the resource if it is missing, and otherwise replaces it with the spec. The status is kept unless the
   * spec sets one.
   */
  async ensure(spec: Spec, options: CallOptions = {}): Promise<T> {
    const json = await this.#specJson(spec, options)
    const create = (): Promise<T> => this.create({ ...spec, labels: [] }, options)
    const { id, orgID, status, description } = await this.findOrCreate(spec.name, create, options)
    return this.#replace(id, { orgID, status, description, ...json }, spec.labels, options)
  }

  /**
   * Changes what is given, and keeps the rest.
   *
   * @example
   * ```ts
   * await admin.checks.update('Too hot', { every: '5m' })
   * ```
   */
  async update(ref: Ref, changes: AlertChanges<Spec>, options: CallOptions = {}): Promise<T> {
    const { id } = await this.get(ref, options)
    const { labels, ...current } = await this.#send('GET', id, options)
    const json = await this.#changesJson(changes, this.shapeOf(current.type), options)
    return this.#replace(id, { ...current, ...json }, (changes as Partial<AlertSpec>).labels, options)
  }

  /** Sets the status to `active`. */
  activate(ref: Ref, options: CallOptions = {}): Promise<T> {
    return this.#setStatus(ref, 'active', options)
  }

  /** Sets the status to `inactive`. */
  deactivate(ref: Ref, options: CallOptions = {}): Promise<T> {
    return this.#setStatus(ref, 'inactive', options)
  }

  /** The labels attached to the resource. */
  labels(ref: Ref): Links<Label> {
    return labelLinks(this.#linkOwner(ref))
  }

  protected async all(options: CallOptions): Promise<T[]> {
    const orgID = await this.context.orgID(options)
    return allPages(async (page) => {
      const args = { ...options, query: { ...page, orgID } }
      const response = await this.#send<Record<string, Json[] | null>>('GET', undefined, args)
      return (response[this.route] ?? []).map((json) => this.fromJson(json))
    })
  }

  protected async named(name: string, options: CallOptions): Promise<T[]> {
    return (await this.all(options)).filter((item) => item.name === name)
  }

  protected async byId(id: string, options: CallOptions): Promise<T> {
    return this.fromJson(await this.#send('GET', id, options))
  }

  protected remove({ id }: T, options: CallOptions): Promise<unknown> {
    return this.#send('DELETE', id, options)
  }

  async #specJson(spec: Spec, options: CallOptions): Promise<object> {
    if (!isRecord(spec)) throw invalid(`A ${this.kind}`, `must be an object, got ${describe(spec)}.`)
    const { type, ...changes } = spec as Spec & { type?: string }
    const shape = this.shapeOf(type)
    const json = await this.#changesJson(changes as AlertChanges<Spec>, shape, options)
    const missing = ['name', ...shape.required].find((key) => spec[key] === undefined)
    if (missing) throw invalid(missing, `is required for this ${this.kind}.`)
    return { type, ...this.defaults(spec), ...json }
  }

  async #changesJson(changes: AlertChanges<Spec>, shape: SpecShape, options: CallOptions): Promise<object> {
    checkKeys(changes, [...COMMON, ...shape.required, ...shape.optional], `a ${this.kind}`)
    const { name, description, status, labels } = changes as Partial<AlertSpec>
    labelNames(labels)
    const json = {
      name: ifDefined(name, () => withoutInterpolation(name, 'name')),
      description: optionalText(description, 'description'),
      status: optionalStatus(status),
      ...(await this.toJson(changes, options)),
    }
    return Object.fromEntries(Object.entries(json).filter(([, value]) => value !== undefined))
  }

  async #replace(id: string, body: object, labels: AlertSpec['labels'], options: CallOptions): Promise<T> {
    const item = this.fromJson(await this.#send('PUT', id, { ...options, body }))
    return withLabels(this.#linkOwner(item), item, labels, options)
  }

  async #setStatus(ref: Ref, status: Status, options: CallOptions): Promise<T> {
    const { id } = await this.get(ref, options)
    return this.fromJson(await this.#send('PATCH', id, { ...options, body: { status } }))
  }

  #send<Result = Json>(
    method: Route['method'],
    id: string | undefined,
    args: RouteArguments,
  ): Promise<Result> {
    const path = `/api/v2/${this.route}${id === undefined ? '' : '/{id}'}`
    const responseType = method === 'DELETE' ? 'none' : 'json'
    return this.context.call({ method, path, json: true, responseType }, { ...args, path: { id } })
  }

  #linkOwner(ref: Ref): LinkOwner {
    return { context: this.context, route: this.route, get: (options) => this.get(ref, options) }
  }
}

/** The shape of the named type of spec. */
export function shapeIn(shapes: Readonly<Record<string, SpecShape>>, type: unknown): SpecShape {
  return shapes[oneOf(type, Object.keys(shapes), 'type')]!
}
