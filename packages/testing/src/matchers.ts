import { inspect } from 'node:util'
import { checkKeys, describe, invalid } from '@influx-orm/core/internal/util'
import type { Model } from '@influx-orm/mapping'
import { descriptionOf } from '@influx-orm/mapping/internal'
import type { Placement } from './entities/with-repository.js'
import type { FakeInflux } from './fake-influx.js'

/** The matchers that `expect(fake)` gains. */
export interface InfluxMatchers {
  /**
   * Passes if some stored entity has these values. They may be asymmetric matchers, such as `expect.closeTo`.
   *
   * @example
   * ```ts
   * import '@influx-orm/testing/vitest'
   * import { expect } from 'vitest'
   *
   * await expect(fake).toHaveSaved(Climate, { site: 'berlin', temp: 21.5 })
   * ```
   */
  toHaveSaved<T extends object>(
    model: Model<T>,
    partial?: NoInfer<Partial<T>>,
    placement?: Placement,
  ): Promise<void>
}

/** What Vitest and Jest both give a matcher. */
interface MatcherContext {
  equals(actual: unknown, expected: unknown): boolean
}

type Values = Record<string, unknown>

function show(value: unknown): string {
  const matcher = value as { toAsymmetricMatcher?: () => string } | null | undefined
  return matcher?.toAsymmetricMatcher?.() ?? inspect(value, { breakLength: Infinity, maxStringLength: 200 })
}

function showProperties(values: Values): string {
  return `{ ${Object.entries(values)
    .map(([name, value]) => `${name}: ${show(value)}`)
    .join(', ')} }`
}

/** Formats an entity with one property per line, showing the expected value above each mismatch. */
function diff(
  entity: Values,
  expected: Values,
  wrong: readonly string[],
  properties: readonly string[],
): string {
  const lines = properties.flatMap((name) => {
    if (wrong.includes(name))
      return [`-   ${name}: ${show(expected[name])}`, `+   ${name}: ${show(entity[name])}`]
    return entity[name] === undefined ? [] : `    ${name}: ${show(entity[name])}`
  })
  return ['- Expected', '+ Saved', '', '  {', ...lines, '  }'].join('\n')
}

async function toHaveSaved(
  this: MatcherContext,
  fake: unknown,
  model: Model<object>,
  partial: object = {},
  placement: Placement = {},
): Promise<{ pass: boolean; message: () => string }> {
  const expected = partial as Values
  if (typeof (fake as Partial<FakeInflux> | null | undefined)?.saved !== 'function') {
    throw invalid('toHaveSaved', `needs a FakeInflux, as in expect(fake), got ${describe(fake)}.`)
  }
  const { label, properties } = descriptionOf(model)
  checkKeys(expected, properties, `the expected ${label}`)
  const saved = (await (fake as FakeInflux).saved(model, placement)) as Values[]
  const wanted = Object.keys(expected).length === 0 ? label : `${label} with ${showProperties(expected)}`
  if (saved.length === 0)
    return { pass: false, message: () => `Expected a saved ${wanted}, but there is no ${label} at all.` }

  const { entity, wrong } = saved
    .map((entity) => ({
      entity,
      wrong: Object.keys(expected).filter((name) => !this.equals(entity[name], expected[name])),
    }))
    .reduce((closest, candidate) => (candidate.wrong.length < closest.wrong.length ? candidate : closest))
  if (wrong.length === 0) {
    return { pass: true, message: () => `Expected no saved ${wanted}, but found ${showProperties(entity)}.` }
  }
  const which = saved.length === 1 ? 'The only one is' : `The closest of ${saved.length} is`
  return {
    pass: false,
    message: () => `Expected a saved ${wanted}. ${which}:\n\n${diff(entity, expected, wrong, properties)}`,
  }
}

/** For `expect.extend`. Importing `@influx-orm/testing/vitest` or `@influx-orm/testing/jest` does that, with types. */
export const matchers = { toHaveSaved }
