import { describe, invalid, isRecord } from '../util/checks.js'
import { toOptions, type Entry } from './entries.js'
import type { ClientOptions } from './options.js'
import { checkOverrides, withOverrides } from './overrides.js'

/** Environment variables, such as `process.env`. */
export type Environment = Readonly<Record<string, string | undefined>>

/** The setting that each variable maps to. If two map to the same setting, the later one wins. */
const OWN_VARIABLES = {
  INFLUX_HOST: 'url',
  INFLUX_URL: 'url',
  INFLUX_USERNAME: 'username',
  INFLUX_PASSWORD: 'password',
  INFLUX_TOKEN: 'token',
  INFLUX_ORG_ID: 'org',
  INFLUX_ORG: 'org',
  INFLUX_DATABASE: 'database',
  INFLUX_BUCKET: 'bucket',
}
const PYTHON_PREFIX = 'INFLUXDB_V2_'
const TAG_PREFIX = 'INFLUXDB_V2_TAG_'
const NO_URL = 'No server URL is set. Set INFLUX_URL, such as INFLUX_URL=http://localhost:8086.'

/** Checks that the value is an object, and returns it. */
export function checkEnvironment(env: Environment): Environment {
  if (isRecord(env)) return env
  throw invalid('env', `must be an object such as process.env, got ${describe(env)}.`)
}

function entryOf(env: Environment, variable: string, key: string): Entry[] {
  const value: unknown = env[variable] ?? ''
  if (typeof value !== 'string') throw invalid(variable, `must be a string, got a ${typeof value}.`)
  // A value that was read from a file often ends in a line break.
  return value.trim() === '' ? [] : [{ key, value: value.trim(), label: variable }]
}

function entriesUnder(env: Environment, prefix: string): Entry[] {
  return Object.keys(env)
    .filter((variable) => variable.startsWith(prefix))
    .flatMap((variable) => entryOf(env, variable, variable.slice(prefix.length).toLowerCase()))
}

/** Reads options from the `INFLUX_*` variables and the Python client's `INFLUXDB_V2_*` variables. */
export function optionsFromEnv(
  env: Environment = process.env,
  overrides: Partial<ClientOptions> = {},
): ClientOptions {
  checkEnvironment(env)
  checkOverrides(overrides)
  const own = toOptions(Object.entries(OWN_VARIABLES).flatMap(([name, key]) => entryOf(env, name, key)))
  // Several tools share these variables, so two settings that exclude each other may both be set.
  if (own.token !== undefined) own.username = own.password = undefined
  if (own.bucket !== undefined) own.database = undefined

  const python = toOptions(entriesUnder(env, PYTHON_PREFIX), entriesUnder(env, TAG_PREFIX))
  // If the two sets name different servers, ignore the Python set, or its token would go to the wrong server.
  const isOneServer = !own.url || !python.url || own.url === python.url
  const url = own.url ?? python.url ?? overrides.url
  const read = withOverrides(isOneServer ? python : {}, { ...own, url }, NO_URL)
  return withOverrides(read, overrides, NO_URL)
}
