import type { EventEmitter } from 'node:events'
import { parseArgs } from 'node:util'
import { InfluxError, ValidationError } from '@influx-orm/core'
import { FakeInflux } from './fake-influx.js'
import type { FakeInfluxOptions } from './options.js'

const USAGE = `Usage: influx-fake [--port N] [--org NAME --bucket NAME --token TOKEN]

Runs a fake InfluxDB 2 in memory, on 127.0.0.1, until it is interrupted.

  --port N       Default 8086; 0 takes any free port
  --org NAME     With all three, the fake starts set up. Without them it
  --bucket NAME  waits for POST /api/v2/setup, as a fresh InfluxDB does.
  --token TOKEN
  --now TIME     Stops its clock at a time such as 2024-03-10T12:00:00Z
  -h, --help`

const TEXT = { type: 'string' } as const
const FLAGS = {
  port: TEXT,
  org: TEXT,
  bucket: TEXT,
  token: TEXT,
  now: TEXT,
  help: { type: 'boolean', short: 'h' },
} as const

function readFlags(args: string[]): ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>['values'] {
  try {
    return parseArgs({ args, options: FLAGS }).values
  } catch (error) {
    // A stray argument may be the token, so it is not repeated.
    const isStray = (error as NodeJS.ErrnoException).code === 'ERR_PARSE_ARGS_UNEXPECTED_POSITIONAL'
    throw new ValidationError(`${isStray ? 'It takes only options' : (error as Error).message}. See --help.`)
  }
}

function toOptions({
  port = '8086',
  org,
  bucket,
  token,
  now,
}: ReturnType<typeof readFlags>): FakeInfluxOptions {
  if (!/^\d+$/.test(port))
    throw new ValidationError(`--port must be a number from 0 to 65535, got "${port}".`)
  const missing = Object.entries({ org, bucket, token }).flatMap(([name, value]) =>
    value === undefined ? `--${name}` : [],
  )
  if (missing.length === 1 || missing.length === 2) {
    throw new ValidationError(`--org, --bucket and --token go together. Add ${missing.join(' and ')}.`)
  }
  return { port: Number(port), org, bucket, token, now, setup: missing.length === 0 }
}

/** Runs `influx-fake` until `signals` emits SIGINT or SIGTERM, and returns its exit code. */
export async function main(
  args: string[],
  output: Pick<Console, 'log' | 'error'>,
  signals: EventEmitter,
): Promise<number> {
  try {
    const flags = readFlags(args)
    if (flags.help) {
      output.log(USAGE)
      return 0
    }
    const options = toOptions(flags)
    const fake = await FakeInflux.start(options)
    const stopped = new Promise((resolve) => signals.once('SIGINT', resolve).once('SIGTERM', resolve))
    const state = options.setup
      ? `with org "${fake.org}" and bucket "${fake.bucket}"`
      : 'waiting for POST /api/v2/setup'
    output.log(`Fake InfluxDB at ${fake.url}, ${state}.`)
    await stopped
    await fake.close()
    return 0
  } catch (error) {
    if (!(error instanceof InfluxError)) throw error
    output.error(`influx-fake: ${error.message}`)
    return error instanceof ValidationError ? 2 : 1
  }
}
