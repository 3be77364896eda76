import { Option, type Command } from 'commander'
import { copy, type CopyResult } from '../copy/copy.js'
import type { CopyOptions } from '../copy/options.js'
import { pluralize, formatCount } from '../format.js'
import { addWriteFlags, names, pick, types } from './arguments.js'
import {
  addConnectionFlags,
  clientOptions,
  targetOptions,
  withClient,
  type ConnectionFlags,
  type TargetFlags,
} from './connect.js'
import { Exit, type Terminal } from './terminal.js'

type Flags = CopyOptions & ConnectionFlags & TargetFlags & { toFile?: string; overwrite?: boolean }

const EXAMPLES = `
Examples:
  influx-orm copy --bucket plant --to-bucket archive --stop 2024-01-01
  INFLUX_TO_TOKEN=... influx-orm copy --database telegraf --to-url http://localhost:8181
  influx-orm copy --measurements climate,meter --start -30d --to-file recent.lp.gz
  influx-orm copy --measurements http --to-measurement requests --tags-to-fields request_id`

function report({ ok, stored, rejected, counts }: CopyResult, terminal: Terminal): void {
  const tell = (line: string): void => terminal[ok ? 'note' : 'print'](line)
  const rows = counts.map(({ measurement, expected, found }) => {
    const remark =
      found < expected
        ? `${formatCount(expected - found)} missing`
        : found > expected
          ? 'the target has more'
          : ''
    return [measurement, formatCount(expected), formatCount(found), remark] as const
  })
  const width = Math.max(6, ...counts.map(({ measurement }) => measurement.length))
  for (const [name, source, target, remark] of [['Values', 'source', 'target', ''] as const, ...rows]) {
    tell(`${name.padEnd(width)}  ${source.padStart(13)}  ${target.padStart(13)}  ${remark}`.trimEnd())
  }
  const differ = counts.some(({ expected, found }) => expected !== found)
  tell(
    `${pluralize(stored, 'point')} copied, ${formatCount(rejected)} not. The counts ${differ ? 'differ' : 'match'}.`,
  )
}

async function run(flags: Flags, terminal: Terminal): Promise<number> {
  const { env, stdout } = terminal.host
  const { toFile: file, overwrite } = flags
  const options: CopyOptions = {
    ...pick(flags, ['measurements', 'start', 'stop', 'resume', 'slice', 'types', 'batchSize', 'concurrency']),
    ...pick(flags, ['toMeasurement', 'tagsToFields']),
    signal: terminal.signal,
    onBadPoint: ({ point, reason }) => terminal.problem(`${point.slice(0, 200)}: ${reason}`),
    // The progress bar needs an extra query to count the source.
    onProgress: terminal.showsProgress
      ? ({ points, values, totalValues }) =>
          terminal.progress(points, 'point', values / Math.max(1, totalValues))
      : undefined,
  }
  const source = clientOptions(flags, env)
  const result = await withClient(source, (from) =>
    file === undefined
      ? withClient(targetOptions(flags, env, source), (to) => copy(from, to, options))
      : copy(from, file === '-' ? { stream: stdout } : { file, overwrite }, options),
  )
  terminal.warn(result.warnings)
  report(result, terminal)
  return result.ok ? Exit.ok : Exit.incomplete
}

/** Adds `influx-orm copy`. `finish` gets the exit code. */
export function addCopy(program: Command, terminal: Terminal, finish: (code: number) => void): void {
  const command = program
    .command('copy')
    .summary('move data to another bucket, server or file')
    .description('Copies a bucket to another, on InfluxDB 1, 2 or 3, or to a file, and compares the counts.')
    .option('-m, --measurements <names>', 'only these measurements', names)
    .option('--start <time>', 'from this time, day, or duration from now such as -30d')
    .option('--stop <time>', 'up to this time, exclusive')
    .option('--resume <time>', 'continue from the time that an interrupted copy printed')
    .option('--slice <duration>', "the time range of each query (default: adapts to the data's density)")
    .option('--types <field=type>', 'store fields as float, integer, unsigned, string or boolean', types)
    .option('--to-measurement <name>', 'a new name for the measurement; the bucket may then be the same')
    .option('--tags-to-fields <tags>', 'store these tags as fields', names)
  addWriteFlags(command, terminal)
  addConnectionFlags(command, 'Source:')
  addConnectionFlags(command, "Target, by default on the source's server:", 'to-')
    .addOption(
      new Option(
        '--to-file <file>',
        'line protocol, gzipped if it ends in .gz; - is standard output',
      ).conflicts(['toUrl', 'toBucket', 'toDatabase', 'toConfig']),
    )
    .option('--overwrite', 'replace that file if it exists')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: Flags) => finish(await run(flags, terminal)))
}
