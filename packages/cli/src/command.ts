import { InfluxError, type ErrorCode } from '@influx-orm/core'
import { Command, CommanderError } from 'commander'
import manifest from '../package.json' with { type: 'json' }
import { addCopy } from './terminal/copy-command.js'
import { addImport } from './terminal/import-command.js'
import { addPull } from './terminal/pull-command.js'
import { Exit, Terminal, type Host } from './terminal/terminal.js'

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const
/** Errors that the user can fix with other flags or another file. */
const INPUT_ERRORS: readonly ErrorCode[] = ['invalid_input', 'schema_mismatch', 'unsupported']

const EPILOGUE = `
The server is named by INFLUX_URL, INFLUX_TOKEN, INFLUX_ORG and INFLUX_BUCKET, by flags, or by --config.

Examples:
  influx-orm import weather.csv --measurement weather --time date --tags location
  influx-orm copy --bucket plant --to-file plant.lp.gz
  influx-orm pull --bucket plant > src/models.ts

Exit codes:
  0 done   1 some data was not stored   2 wrong flags or input   3 server failure   130 interrupted`

function exitCodeOf(error: unknown, terminal: Terminal): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? Exit.ok : Exit.input
  if (!(error instanceof InfluxError)) throw error
  const isInterrupted = error.code === 'aborted'
  terminal.print(`error: ${error.message.replace(/^The call was aborted: /, '')}`)
  return isInterrupted ? Exit.interrupted : INPUT_ERRORS.includes(error.code) ? Exit.input : Exit.server
}

/** Runs `influx-orm` with these arguments, and returns its exit code. */
export async function main(args: readonly string[], host: Host): Promise<number> {
  const stopping = new AbortController()
  const terminal = new Terminal(host, stopping.signal)
  let code: number = Exit.ok
  const finish = (exitCode: number): void => void (code = exitCode)

  const program = new Command('influx-orm')
    .description('Imports files into InfluxDB, copies between servers, and generates models from a bucket.')
    .version(manifest.version)
    .addHelpText('after', EPILOGUE)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => host.stdout.write(text),
      writeErr: (text) => host.stderr.write(text),
      // A mistyped flag may carry a secret after its equals sign.
      outputError: (text) =>
        terminal.print(
          text
            .trim()
            .replaceAll('\n', ' ')
            .replace(/(unknown option '[^=']*)=.*?'(?= \(|$)/, "$1'"),
        ),
    })
  addImport(program, terminal, finish)
  addCopy(program, terminal, finish)
  addPull(program, terminal)

  // The first Ctrl-C stops the job cleanly. A second one finds no listener, and kills the process.
  const stop = (): void => stopping.abort(new Error('Interrupted.'))
  for (const signal of STOP_SIGNALS) host.once(signal, stop)
  // A reader such as head may close the pipe early.
  host.stdout.on('error', () => stopping.abort(new Error('Standard output was closed.')))
  try {
    await program.parseAsync(args, { from: 'user' })
    return code
  } catch (error) {
    return exitCodeOf(error, terminal)
  } finally {
    terminal.endProgress()
    host.stdin.destroy()
    for (const signal of STOP_SIGNALS) host.off(signal, stop)
  }
}
