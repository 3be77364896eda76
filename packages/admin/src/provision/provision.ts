import type { CallOptions } from '@influx-orm/core'
import { splitBucket } from '@influx-orm/core/internal/client'
import { checkKeys, excerpt, invalid } from '@influx-orm/core/internal/util'
import { CALL_OPTIONS, type Context } from '../context.js'
import {
  bucketDifferences,
  isShorter,
  type Bucket,
  type BucketSpec,
  type RetentionOptions,
} from '../resources/buckets/bucket.js'
import { Buckets } from '../resources/buckets/buckets.js'
import { oldest } from '../resources/common/collection.js'
import type { Difference } from '../resources/common/difference.js'
import { flag, listOf } from '../resources/common/input.js'
import { checkLabelSpec, labelDifferences, labelKey, Labels, type LabelSpec } from '../resources/labels.js'
import { checkTaskSpec, taskDifferences, type TaskSpec } from '../resources/tasks/task.js'
import { Tasks } from '../resources/tasks/tasks.js'
import { Plan, type Change } from './plan.js'

/** What an org should contain. Omitted resource kinds and omitted properties are left unchanged. */
export interface DesiredState {
  labels?: readonly LabelSpec[]
  buckets?: readonly BucketSpec[]
  tasks?: readonly TaskSpec[]
}

export interface ProvisionOptions extends RetentionOptions {
  /**
   * Deletes undeclared resources of each kind that the state lists, except system buckets. Deleting a bucket
   * deletes its points.
   */
  prune?: boolean
}

interface Step {
  readonly change: Change
  readonly make: () => Promise<unknown>
}

interface Named {
  readonly id: string
  readonly name: string
}

/** One kind of resource: what is declared, what exists, and how to get from one to the other. */
interface Comparison<T, Spec> {
  readonly kind: Change['kind']
  readonly specs: readonly Spec[]
  readonly present: readonly T[]
  readonly key?: (name: string) => string
  readonly differences: (item: T, spec: Spec) => Difference[]
  readonly ensure: (spec: Spec) => Promise<unknown>
  readonly isPruned: (item: T) => boolean
  readonly remove: (item: T) => Promise<unknown>
}

function compare<T extends Named, Spec extends { name: string }>(comparison: Comparison<T, Spec>): Step[] {
  const { kind, specs, present, key = (name: string): string => name } = comparison
  const steps: Step[] = []
  const declared = new Map<string, T | undefined>()
  for (const spec of specs) {
    const { name } = spec
    if (declared.has(key(name))) throw invalid(`${kind}s`, `declares ${excerpt(name)} twice.`)
    const item = oldest(present.filter((other) => key(other.name) === key(name)))
    declared.set(key(name), item)
    const differences = item ? comparison.differences(item, spec) : []
    if (item && differences.length === 0) continue
    const change = { action: item ? 'update' : 'create', kind, name, differences } as const
    steps.push({ change, make: () => comparison.ensure(spec) })
  }
  for (const item of present) {
    if (declared.get(key(item.name))?.id === item.id || !comparison.isPruned(item)) continue
    const change = { action: 'delete', kind, name: item.name, differences: [] } as const
    steps.push({ change, make: () => comparison.remove(item) })
  }
  return steps
}

/** Compares one declared state with the server. */
class Planner {
  readonly withheld: Change[] = []
  readonly #call: CallOptions
  readonly #prune: boolean
  readonly #mayShorten: boolean

  constructor(
    private readonly context: Context,
    private readonly desired: DesiredState,
    options: ProvisionOptions,
  ) {
    checkKeys(desired, ['labels', 'buckets', 'tasks'], 'the desired state')
    checkKeys(options, [...CALL_OPTIONS, 'prune', 'allowShorterRetention'], 'the options of plan and apply')
    this.#call = { signal: options.signal, timeout: options.timeout }
    this.#prune = flag(options.prune, 'prune')
    this.#mayShorten = flag(options.allowShorterRetention, 'allowShorterRetention')
  }

  /**
   * Labels come before the resources that they are attached to, and buckets before the tasks that use them.
   * Deletions come last, in reverse order.
   */
  async steps(): Promise<Step[]> {
    const [labels, tasks] = [listOf(this.desired.labels, 'labels'), listOf(this.desired.tasks, 'tasks')]
    labels.forEach(checkLabelSpec)
    tasks.forEach(checkTaskSpec)
    const store = new Buckets(this.context)
    const buckets = await Promise.all(
      listOf(this.desired.buckets, 'buckets').map((spec) => store.supported(spec, this.#call)),
    )
    const attachedLabels = [...buckets, ...tasks].flatMap((spec) => spec.labels ?? [])
    const steps = [
      ...(await this.#labelSteps(labels, attachedLabels)),
      ...(await this.#bucketSteps(store, buckets)),
      ...(await this.#taskSteps(tasks)),
    ]
    const isDeletion = ({ change }: Step): boolean => change.action === 'delete'
    return [...steps.filter((step) => !isDeletion(step)), ...steps.filter(isDeletion).reverse()]
  }

  #prunes(kind: keyof DesiredState): boolean {
    return this.#prune && this.desired[kind] !== undefined
  }

  async #labelSteps(declared: readonly LabelSpec[], attachedLabels: readonly string[]): Promise<Step[]> {
    const specs = [...declared]
    for (const name of attachedLabels)
      if (!specs.some((spec) => labelKey(spec.name) === labelKey(name))) specs.push({ name })
    if (specs.length === 0 && !this.#prunes('labels')) return []
    const labels = new Labels(this.context)
    return compare({
      kind: 'label',
      specs,
      present: await labels.list(this.#call).toArray(),
      key: labelKey,
      differences: labelDifferences,
      ensure: (spec) => labels.ensure(spec, this.#call),
      isPruned: () => this.#prunes('labels'),
      remove: (label) => labels.delete(label, this.#call),
    })
  }

  async #bucketSteps(buckets: Buckets, declared: readonly BucketSpec[]): Promise<Step[]> {
    // A lookup by name needs fewer permissions than a listing, and finds `db/autogen` on InfluxDB 1.
    const present = new Map<string, Bucket>()
    const specs: BucketSpec[] = []
    for (const spec of declared) {
      const bucket = await buckets.find(spec.name, this.#call)
      if (bucket?.name === spec.name) present.set(bucket.name, bucket)
      specs.push(bucket?.name === spec.name ? this.#withoutShortening(bucket, spec) : spec)
    }
    // On InfluxDB 3, `db/autogen` can be listed as `db`.
    const found = new Set(Array.from(present.values(), ({ id }) => id))
    if (this.#prunes('buckets'))
      for await (const bucket of buckets.list(this.#call))
        if (!found.has(bucket.id)) present.set(bucket.name, bucket)
    // On InfluxDB 1, dropping a database would also drop its declared retention policies.
    const isV1 = present.size > 0 && (await this.context.generation(this.#call)) === 1
    const parents = isV1 ? declared.map(({ name }) => splitBucket(name).db) : []
    return compare({
      kind: 'bucket',
      specs,
      present: [...present.values()],
      differences: bucketDifferences,
      ensure: (spec) => buckets.ensure(spec, { ...this.#call, allowShorterRetention: this.#mayShorten }),
      isPruned: ({ name, isSystem }) => !isSystem && !parents.includes(name),
      remove: (bucket) => buckets.delete(bucket, this.#call),
    })
  }

  #withoutShortening(bucket: Bucket, spec: BucketSpec): BucketSpec {
    if (this.#mayShorten || !isShorter(bucket, spec)) return spec
    const { name, retention } = spec
    const differences = bucketDifferences(bucket, { name, retention })
    this.withheld.push({ action: 'update', kind: 'bucket', name, differences })
    return { ...spec, retention: undefined }
  }

  async #taskSteps(specs: readonly TaskSpec[]): Promise<Step[]> {
    if (specs.length === 0 && !this.#prunes('tasks')) return []
    const tasks = new Tasks(this.context)
    return compare({
      kind: 'task',
      specs,
      present: await tasks.list(this.#call).toArray(),
      differences: taskDifferences,
      ensure: (spec) => tasks.ensure(spec, this.#call),
      isPruned: () => this.#prunes('tasks'),
      remove: (task) => tasks.delete(task, this.#call),
    })
  }
}

/** Computes the changes and, in `'apply'` mode, makes them. All input is validated before the first change. */
export async function provision(
  mode: 'plan' | 'apply',
  context: Context,
  desired: DesiredState,
  options: ProvisionOptions,
): Promise<Plan> {
  const planner = new Planner(context, desired, options)
  const steps = await planner.steps()
  if (mode === 'apply') for (const { make } of steps) await make()
  return new Plan(
    steps.map(({ change }) => change),
    planner.withheld,
  )
}
