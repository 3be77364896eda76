import { describe, isRecord } from '../util/checks.js'
import { ValidationError } from '../errors.js'
import type { ClientOptions } from './options.js'

type Name = keyof ClientOptions

const MERGED: readonly Name[] = ['defaultTags', 'tls', 'timeout']

/** The other options that an override cancels, because they cannot be combined with it. */
const CANCELS: Partial<Record<Name, readonly Name[]>> = {
  bucket: ['database', 'retentionPolicy'],
  database: ['bucket'],
  token: ['username', 'password'],
  username: ['token'],
}

/**
 * Checks that the overrides are an object. Their keys are checked later, with the rest of the client's
 * options.
 */
export function checkOverrides(overrides: unknown): void {
  if (isRecord(overrides)) return
  throw new ValidationError(
    `Expected an object of options as the second argument, got ${describe(overrides)}.`,
  )
}

/** Merges the caller's options over those that were read. `noUrl` is the error message if neither has a URL. */
export function withOverrides(
  read: Partial<ClientOptions>,
  overrides: Partial<ClientOptions>,
  noUrl: string,
): ClientOptions {
  checkOverrides(overrides)
  const given = Object.entries<unknown>(overrides).filter(([, value]) => value !== undefined)
  const cancelled: readonly string[] = given.flatMap(([name]) => CANCELS[name as Name] ?? [])
  const options = new Map(Object.entries<unknown>(read).filter(([name]) => !cancelled.includes(name)))
  for (const [name, value] of given) {
    const base = options.get(name)
    const isMerged = MERGED.includes(name as Name) && isRecord(base) && isRecord(value)
    options.set(name, isMerged ? { ...base, ...value } : value)
  }
  if (!options.has('url')) throw new ValidationError(noUrl, [{ path: 'url', message: noUrl }])
  return Object.fromEntries(options) as unknown as ClientOptions
}
