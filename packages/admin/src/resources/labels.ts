import type { CallOptions } from '@influx-orm/core'
import { checkKeys, describe, invalid, isRecord, nonEmptyText } from '@influx-orm/core/internal/util'
import type { Schemas } from '../api/types.js'
import { Collection } from './common/collection.js'
import { difference, type Difference } from './common/difference.js'
import { optionalName } from './common/input.js'
import type { Ref } from './common/resource.js'

export interface Label {
  readonly id: string
  readonly orgID: string
  readonly name: string
  readonly properties: Readonly<Record<string, string>>
}

export interface LabelSpec {
  name: string
  /** Such as `color` and `description`, which InfluxDB's UI shows. An empty value removes a property. */
  properties?: Readonly<Record<string, string>>
}

export function toLabel({ id, orgID, name, properties = {} }: Schemas['Label']): Label {
  return { id, orgID, name, properties }
}

/** The server compares label names ignoring case and surrounding spaces. */
export function labelKey(name: string): string {
  return name.trim().toLowerCase()
}

function checkLabelChanges(changes: Partial<LabelSpec>): void {
  checkKeys(changes, ['name', 'properties'], 'a label')
  optionalName(changes.name)
  const { properties = {} } = changes
  if (isRecord(properties) && Object.values(properties).every((value) => typeof value === 'string')) return
  throw invalid('properties', `must be an object of strings, got ${describe(properties)}.`)
}

export function checkLabelSpec(spec: LabelSpec): void {
  checkLabelChanges(spec)
  nonEmptyText(spec.name, 'name')
}

export function labelDifferences(label: Label, { properties = {} }: LabelSpec): Difference[] {
  const current = new Map(Object.entries(label.properties))
  return Object.entries(properties).flatMap(([key, value]) =>
    difference(`properties.${key}`, current.get(key) ?? '', value),
  )
}

/** The labels of an org. To attach one, see `labels` on buckets, tasks, checks, endpoints and rules. */
export class Labels extends Collection<Label> {
  protected readonly kind = 'label'

  /** Creates a label. Throws `conflict` if the name is taken. */
  async create(spec: LabelSpec, options: CallOptions = {}): Promise<Label> {
    checkLabelSpec(spec)
    const body = { ...spec, orgID: await this.context.orgID(options) }
    return toLabel((await this.context.api.postLabels({ ...options, body })).label)
  }

  /**
   * Creates the label if it is missing, and sets the properties that are given.
   *
   * @example
   * ```ts
   * await admin.labels.ensure({ name: 'production', properties: { color: '#d64545' } })
   * ```
   */
  async ensure(spec: LabelSpec, options: CallOptions = {}): Promise<Label> {
    checkLabelSpec(spec)
    const label = await this.findOrCreate(spec.name, () => this.create(spec, options), options)
    const isSame = labelDifferences(label, spec).length === 0
    return isSame ? label : this.update(label, { properties: spec.properties }, options)
  }

  /**
   * Renames a label, or sets some of its properties.
   *
   * @example
   * ```ts
   * await admin.labels.update('production', { name: 'live' })
   * ```
   */
  async update(label: Ref, changes: Partial<LabelSpec>, options: CallOptions = {}): Promise<Label> {
    checkLabelChanges(changes)
    const path = { labelID: (await this.get(label, options)).id }
    return toLabel((await this.context.api.patchLabelsID({ ...options, path, body: changes })).label)
  }

  /** Creates a label with the properties of another. */
  async clone(label: Ref, spec: LabelSpec, options: CallOptions = {}): Promise<Label> {
    checkLabelSpec(spec)
    const { properties } = await this.get(label, options)
    return this.create({ name: spec.name, properties: { ...properties, ...spec.properties } }, options)
  }

  protected async all(options: CallOptions): Promise<Label[]> {
    const query = { orgID: await this.context.orgID(options) }
    return (await this.context.api.getLabels({ ...options, query })).labels.map(toLabel)
  }

  protected async named(name: string, options: CallOptions): Promise<Label[]> {
    return (await this.all(options)).filter((label) => labelKey(label.name) === labelKey(name))
  }

  protected async byId(labelID: string, options: CallOptions): Promise<Label> {
    return toLabel((await this.context.api.getLabelsID({ ...options, path: { labelID } })).label)
  }

  protected remove({ id }: Label, options: CallOptions): Promise<unknown> {
    return this.context.api.deleteLabelsID({ ...options, path: { labelID: id } })
  }
}
