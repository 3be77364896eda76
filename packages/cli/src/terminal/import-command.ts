import { ValidationError } from '@influx-orm/core'
import type { Command } from 'commander'
import { importFile, previewFile, type ImportResult } from '../import/import-file.js'
import {
  CHOICES,
  FORMAT_NAMES,
  type ImportOptions,
  type ImportSource,
  type ImportSourceOptions,
} from '../import/options.js'
import type { ImportPlan } from '../import/reader.js'
import { pluralize, formatCount } from '../format.js'
import { addWriteFlags, cells, choice, lines, names, pick, types, wholeNumber } from './arguments.js'
import { addConnectionFlags, clientOptions, withClient, type ConnectionFlags } from './connect.js'
import { Exit, printable, type Terminal } from './terminal.js'

type Flags = ImportOptions & ConnectionFlags & { dryRun?: boolean; show?: number }

const SOURCE_FLAGS = [
  ...(['measurement', 'time', 'tags', 'skip', 'types', 'lowercase', 'format'] as const),
  ...(['encoding', 'delimiter', 'decimal', 'dateFormat', 'precision', 'timezone'] as const),
  ...(['missing', 'columns', 'header', 'skipHeader', 'sourceDatabase'] as const),
]

const EXAMPLES = `
Examples:
  influx-orm import weather.csv --measurement weather --time date --tags location
  influx-orm import meter.csv -m meter --time day,hour --timezone Europe/Berlin --types count=integer
  influx-orm import export.lp.gz --bucket plant
  cat query.csv | influx-orm import - --dry-run`

function describePlan({ format, columns, times }: ImportPlan): string[] {
  const width = Math.max(0, ...columns.map(({ name }) => name.length))
  return [
    `Reading ${FORMAT_NAMES[format]}${columns.length > 0 ? ':' : '.'}`,
    ...columns.map(
      ({ name, role }) => `  ${name.padEnd(width)}  ${role === 'time' ? `time (${times!})` : role}`,
    ),
  ]
}

function sourceOf(file: string | undefined, { host: { stdin } }: Terminal): ImportSource {
  if (file === undefined && stdin.isTTY) throw new ValidationError('Name a file to import, or pipe one in.')
  return file === undefined || file === '-' ? stdin : file
}

async function preview(
  source: ImportSource,
  options: ImportSourceOptions & Pick<Flags, 'show'>,
  terminal: Terminal,
): Promise<ImportResult> {
  const { stdout } = terminal.host
  const result = await previewFile(source, options)
  terminal.endProgress()
  for (const line of result.lines) stdout.write(`${stdout.isTTY ? printable(line) : line}\n`)
  return result
}

async function run(file: string | undefined, flags: Flags, terminal: Terminal): Promise<number> {
  const source = sourceOf(file, terminal)
  const options: ImportSourceOptions = {
    ...pick(flags, SOURCE_FLAGS),
    signal: terminal.signal,
    onPlan: (plan) => describePlan(plan).forEach((line) => terminal.note(line)),
    onBadRow: ({ line, reason }) => terminal.problem(line === undefined ? reason : `line ${line}: ${reason}`),
    onProgress: ({ rows, bytes, totalBytes }) =>
      terminal.progress(rows, 'row', totalBytes && bytes / totalBytes),
  }
  const { stored, skipped, rejected, warnings } = flags.dryRun
    ? await preview(source, { ...options, show: flags.show }, terminal)
    : await withClient(clientOptions(flags, terminal.host.env), (client) =>
        importFile(client, source, { ...options, ...pick(flags, ['batchSize', 'concurrency']) }),
      )
  terminal.warn(warnings)
  const summary = `${pluralize(stored, 'row')} ${flags.dryRun ? 'would be ' : ''}stored, ${formatCount(skipped)} skipped, ${formatCount(rejected)} rejected.`
  terminal[rejected > 0 ? 'print' : 'note'](summary)
  return rejected > 0 ? Exit.incomplete : Exit.ok
}

/** Adds `influx-orm import`. `finish` gets the exit code. */
export function addImport(program: Command, terminal: Terminal, finish: (code: number) => void): void {
  const command = program
    .command('import')
    .summary('load CSV, annotated CSV or line protocol')
    .description('Streams CSV, annotated CSV or line protocol into a bucket, gzipped or not.')
    .argument('[file]', 'the file; - or nothing is standard input')
    .option('-m, --measurement <name>', 'the measurement; plain CSV needs it')
    .option('--time <column>', 'the time column, or several as in date,hour', names)
    .option('--tags <columns>', 'the columns that are tags; the others are fields', names)
    .option('--skip <columns>', 'columns to leave out', names)
    .option('--types <column=type>', 'float, integer, unsigned, string or boolean', types)
    .option('--missing <cells>', 'cell values that mean no value, such as -9999', names)
    .option('--source-database <name>', 'which database or database/policy to take from an InfluxDB 1 export')
    .option('--lowercase', "store the fields' names in lower case")
    .option('--dry-run', 'check the whole file and show its first points, without a server')
    .option('--show <points>', 'how many points a dry run shows (default: 10)', wholeNumber)
  addWriteFlags(command, terminal)
    .optionsGroup('File format, where it cannot be inferred:')
    .addOption(choice('--format <format>', 'the format', CHOICES.format))
    .option('--columns <names>', 'the names of all columns, for CSV without a header', cells)
    .option('--header <line>', 'a line of annotated CSV to put before the file; may be repeated', lines)
    .option('--skip-header <lines>', 'lines to leave out at the start of annotated CSV', wholeNumber)
    .option('--encoding <name>', 'such as windows-1251, gbk or shift_jis')
    .option('--delimiter <character>', 'the cell delimiter, or tab', (text) =>
      /^(?:tab|\\t)$/.test(text) ? '\t' : text,
    )
    .addOption(choice('--decimal <mark>', 'the decimal mark', CHOICES.decimal))
    .addOption(choice('--date-format <order>', 'how dates are written', CHOICES.dateFormat))
    .addOption(choice('--precision <unit>', 'the unit of numeric timestamps', CHOICES.precision))
    .option('--timezone <zone>', "the zone of times that have none (default: the file's, or UTC)")
  addConnectionFlags(command, 'Connection:')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string | undefined, flags: Flags) => finish(await run(file, flags, terminal)))
}
