import { InfluxClient, ValidationError, type ClientOptions, type Environment } from '@influx-orm/core'
import {
  defaultBucket,
  optionsFromEnv,
  optionsFromFile,
  optionsFromUrl,
} from '@influx-orm/core/internal/client'
import type { Command } from 'commander'
import { pick } from './arguments.js'

const SETTINGS = ['url', 'token', 'org', 'bucket', 'database', 'username', 'password'] as const
const NAMES = [...SETTINGS, 'config', 'profile'] as const

type Name = (typeof NAMES)[number]
export type ConnectionFlags = Partial<Record<Name, string>>
export type TargetFlags = Partial<Record<`to${Capitalize<Name>}`, string>>

const HELP: Readonly<Record<Name, readonly [value: string, description: string]>> = {
  url: ['url', 'the server, or a connection string'],
  token: ['token', 'an API token; safer in the environment'],
  org: ['name', 'the org, on InfluxDB 2'],
  bucket: ['name', 'the bucket, or the database of InfluxDB 3'],
  database: ['name', 'the database of InfluxDB 1, or database/policy'],
  username: ['name', 'the user, on InfluxDB 1'],
  password: ['password', 'the password; safer in the environment'],
  config: ['file', "a file of settings, such as the influx CLI's configs"],
  profile: ['name', 'the section of that file'],
}

/** Adds the flags that name a server, or with `to-` a copy's target. */
export function addConnectionFlags(command: Command, heading: string, prefix: '' | 'to-' = ''): Command {
  command.optionsGroup(heading)
  for (const name of NAMES) {
    const [value, description] = HELP[name]
    const variable = `INFLUX_${prefix ? 'TO_' : ''}${name.toUpperCase()}`
    const isSetting = name !== 'config' && name !== 'profile'
    command.option(`--${prefix}${name} <${value}>`, isSetting ? `${description} (${variable})` : description)
  }
  return command
}

function overridesOf(flags: ConnectionFlags): Partial<ClientOptions> {
  const [database, retentionPolicy] = flags.database?.split(/\/(.*)/) ?? []
  return { ...pick(flags, SETTINGS), database, retentionPolicy }
}

/** Flags win over the file of settings, or without one over the environment. */
export function clientOptions(flags: ConnectionFlags, env: Environment): ClientOptions {
  const { config, profile, url } = flags
  const overrides = overridesOf(flags)
  if (config !== undefined) return optionsFromFile(config, { ...overrides, profile, env })
  if (profile !== undefined)
    throw new ValidationError('--profile names a section of a file. Give --config too.')
  return optionsFromEnv(
    env,
    url?.includes('?') ? optionsFromUrl(url, { ...overrides, url: undefined }) : overrides,
  )
}

/**
 * A target on the source's server inherits the source's settings. On another server it inherits only the bucket
 * name.
 */
export function targetOptions(given: TargetFlags, env: Environment, source: ClientOptions): ClientOptions {
  const flags: ConnectionFlags = {}
  for (const name of NAMES) {
    const flag = given[`to${name[0]!.toUpperCase()}${name.slice(1)}` as keyof TargetFlags]
    const variable = env[`INFLUX_TO_${name.toUpperCase()}`]?.trim()
    flags[name] = flag ?? (variable === '' ? undefined : variable)
  }
  if (flags.profile !== undefined && flags.config === undefined) {
    throw new ValidationError('--to-profile names a section of a file. Give --to-config too.')
  }
  const isElsewhere = flags.url !== undefined || flags.config !== undefined
  const own = isElsewhere ? clientOptions(flags, {}) : { ...overridesOf(flags), url: source.url }
  const hasLogin = own.token !== undefined || own.username !== undefined
  const hasBucket = own.bucket !== undefined || own.database !== undefined
  if (isElsewhere) return hasBucket ? own : { ...own, bucket: defaultBucket(source) }
  return {
    ...source,
    org: own.org ?? source.org,
    ...(hasLogin && pick(own, ['token', 'username', 'password'])),
    ...(hasBucket && pick(own, ['bucket', 'database', 'retentionPolicy'])),
    // InfluxDB 1.6 has only the routes that take a database.
    ...(source.database !== undefined &&
      own.bucket !== undefined && {
        bucket: undefined,
        ...pick(overridesOf({ database: own.bucket }), ['database', 'retentionPolicy']),
      }),
  }
}

/** Runs a job with a client, and closes it. */
export async function withClient<T>(
  options: ClientOptions,
  job: (client: InfluxClient) => Promise<T>,
): Promise<T> {
  if (options.bucket === undefined && options.database === undefined) {
    throw new ValidationError('No bucket is named. Give --bucket or --database, or set INFLUX_BUCKET.')
  }
  const client = new InfluxClient(options)
  try {
    return await job(client)
  } finally {
    await client.close()
  }
}
