import type { Difference } from '../resources/common/difference.js'

/** One step towards the declared state. */
export interface Change {
  readonly action: 'create' | 'update' | 'delete'
  readonly kind: 'label' | 'bucket' | 'task'
  readonly name: string
  /** What an update changes. */
  readonly differences: readonly Difference[]
}

const SIGNS = { create: '+', update: '~', delete: '-' }

function describeDifference({ property, from, to }: Difference): string {
  if (property !== 'flux') return `    ${property}: ${JSON.stringify(from)} -> ${JSON.stringify(to)}`
  const [before, after] = [from.split('\n'), to.split('\n')]
  return [
    '    flux:',
    ...before.filter((line) => !after.includes(line)).map((line) => `      - ${line}`),
    ...after.filter((line) => !before.includes(line)).map((line) => `      + ${line}`),
  ].join('\n')
}

function describeChange({ action, kind, name, differences }: Change, sign: string = SIGNS[action]): string {
  return [`${sign} ${kind} ${JSON.stringify(name)}`, ...differences.map(describeDifference)].join('\n')
}

/** The changes that `plan` proposes, or that `apply` has made. `toString()` formats them as a report. */
export class Plan {
  /** @internal */
  constructor(
    /** In the order in which they are applied. Empty if the server already matches the declared state. */
    readonly changes: readonly Change[],
    /** Changes that would shorten a retention. They are not applied without `allowShorterRetention`. */
    readonly withheld: readonly Change[],
  ) {}

  toString(): string {
    const changes = this.changes.map((change) => describeChange(change))
    const withheld = this.withheld.map(
      (change) => `${describeChange(change, '!')} (needs allowShorterRetention)`,
    )
    return [...(changes.length > 0 ? changes : ['No changes.']), ...withheld].join('\n')
  }
}
