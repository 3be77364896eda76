import { InfluxClient, ValidationError } from '@influx-orm/core'
import { describe, getOrCreate, nonEmptyText } from '@influx-orm/core/internal/util'
import { Repository, type Model } from '@influx-orm/mapping'
import type { InjectionToken } from '@nestjs/common'

/** A subclass of `Repository`. */
export type RepositoryClass = new (...args: never[]) => Pick<Repository<object>, 'bucket' | 'measurement'>

export const DEFAULT_CONNECTION = 'default'

// Keyed by identity, since two models can have the same name.
const repositoryTokens = new WeakMap<object, Map<string, symbol>>()

function checkName(connection: string): string {
  return nonEmptyText(connection, "A connection's name")
}

export function isRepositoryClass(value: unknown): value is RepositoryClass {
  return typeof value === 'function' && value.prototype instanceof Repository
}

/**
 * The injection token of a connection's client. For the default connection, it is the class `InfluxClient`.
 *
 * @example
 * ```ts
 * const provider = { provide: getClientToken('archive'), useValue: fake.client() }
 * ```
 */
export function getClientToken(connection: string = DEFAULT_CONNECTION): InjectionToken<InfluxClient> {
  return checkName(connection) === DEFAULT_CONNECTION ? InfluxClient : `InfluxClient(${connection})`
}

/** The token of a connection's options. Overriding it keeps the options' factory from running. */
export function getOptionsToken(connection: string = DEFAULT_CONNECTION): InjectionToken {
  return `InfluxModuleOptions(${checkName(connection)})`
}

/**
 * The token of a model's repository, or of a repository class. On the default connection such a class is its own token.
 *
 * @example
 * ```ts
 * const mock = { provide: getRepositoryToken(Climate), useValue: { find: async () => [] } }
 * ```
 */
export function getRepositoryToken(
  target: Model<object> | RepositoryClass,
  connection: string = DEFAULT_CONNECTION,
): InjectionToken {
  if (Object(target) !== target) {
    throw new ValidationError(
      `Expected a model or a repository class, got ${describe(target)}. A circular import can leave a class undefined.`,
    )
  }
  const isDefault = checkName(connection) === DEFAULT_CONNECTION
  if (isDefault && isRepositoryClass(target)) return target

  const tokens = getOrCreate(repositoryTokens, target, () => new Map())
  // Nest shows the description when it cannot resolve a token.
  const description = `InfluxModule.forFeature([${target.name}]${isDefault ? '' : `, '${connection}'`})`
  return getOrCreate(tokens, connection, () => Symbol(description))
}
