import { invalid, nonEmptyText } from '../util/checks.js'
import { toOptions, type Entry } from './entries.js'
import { readJson } from './files/json.js'
import type { Profile } from './files/profile.js'
import { isProperties, readProperties } from './files/properties.js'
import { decodeText, readSmallFile } from './files/read.js'
import { readSections } from './files/sections.js'
import { checkEnvironment, type Environment } from './from-env.js'
import type { ClientOptions } from './options.js'
import { checkOverrides, withOverrides } from './overrides.js'

/** How to read a config file. Client options given here override those in the file. */
export interface FileOptions extends Partial<ClientOptions> {
  /** The section to read. Default: the influx CLI's active profile, or `[influx2]`. */
  profile?: string
  /** Where `${env.NAME}` in a tag is looked up. Default `process.env`. */
  env?: Environment
}

const JSON_START = /^(?:\s|(?:\/\/|#).*\n)*\{/

/** Detects the format from the content, because the CLI's file has no extension. */
function readProfile(bytes: Buffer, file: string, profile: string | undefined): Profile {
  const text = decodeText(bytes, 'utf8')
  if (JSON_START.test(text)) return readJson(text, file, profile)
  if (!isProperties(text)) return readSections(text, file, profile)
  if (profile !== undefined) throw invalid('profile', `is set, but ${file} has no profiles.`)
  // Java reads properties as Latin-1. Consecutive non-ASCII bytes suggest another encoding, so do not assume
  // Latin-1 then.
  const isLatin1 = !/[\x80-\xff]{2}/.test(bytes.toString('latin1'))
  return readProperties(isLatin1 ? decodeText(bytes, 'latin1') : text, file)
}

/** Expands `${env.NAME}`. As in the other clients, a tag whose variable is not set is omitted. */
function expand(tag: Entry, env: Environment): Entry {
  const reference = /^\$\{(env\.)?(.+)\}$/.exec(tag.value)
  if (!reference) return tag
  if (reference[1])
    return { ...tag, value: Object.hasOwn(env, reference[2]!) ? (env[reference[2]!] ?? '') : '' }
  throw invalid(tag.label, 'names a Java system property. Write ${env.NAME}, or pass the tag in defaultTags.')
}

/** The options in a file of the Python client, the Java client or the influx CLI. */
export function optionsFromFile(path: string | URL, options: FileOptions = {}): ClientOptions {
  checkOverrides(options)
  const { profile, env = process.env, ...overrides } = options
  checkEnvironment(env)
  if (profile !== undefined) nonEmptyText(profile, 'profile')
  const file = path instanceof URL ? path.href : nonEmptyText(path, 'path')

  const { settings, tags } = readProfile(readSmallFile(path, 'the settings'), file, profile)
  const wanted = tags.filter(({ key }) => !Object.hasOwn(overrides.defaultTags ?? {}, key))
  const read = toOptions(
    settings,
    wanted.map((tag) => expand(tag, env)),
  )
  return withOverrides(read, overrides, `${file} has no url.`)
}
