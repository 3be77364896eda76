import { getOrCreate } from '@influx-orm/core/internal/util'
import { compareStrings } from '../../go/strings.js'
import { tagValue } from '../../storage/read.js'
import type { Tags } from '../../storage/state.js'

/** A measurement and the tags that a query groups by. Within one query, equal keys are one object. */
export class SeriesKey {
  private readonly id: string
  private readonly subsets = new Map<readonly string[], SeriesKey>()

  constructor(
    private readonly table: SeriesKeys,
    readonly name: string,
    /** Sorted by key. A tag that the series lacks is empty. */
    readonly tags: Tags,
  ) {
    this.id = [name, ...tags.map(([key]) => key), ...tags.map(([, value]) => value)].join('\0')
  }

  /** The key with only these tags, which are sorted. */
  subset(keys: readonly string[]): SeriesKey {
    return (
      this.subsets.get(keys) ??
      getOrCreate(this.subsets, keys, () => this.table.get(this.name, this.tags, keys))
    )
  }

  compare(other: SeriesKey): number {
    return compareStrings(this.id, other.id)
  }
}

export class SeriesKeys {
  private readonly known = new Map<string, SeriesKey>()

  get(name: string, tags: Tags, keys: readonly string[]): SeriesKey {
    const kept = keys.map((key) => [key, tagValue(tags, key) ?? ''] as const)
    return getOrCreate(this.known, JSON.stringify([name, kept]), () => new SeriesKey(this, name, kept))
  }
}
