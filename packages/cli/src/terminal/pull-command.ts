import type { Command } from 'commander'
import { pull, type PullOptions } from '../pull/pull.js'
import { choice, names, pick } from './arguments.js'
import { addConnectionFlags, clientOptions, withClient, type ConnectionFlags } from './connect.js'
import type { Terminal } from './terminal.js'

const EXAMPLES = `
Examples:
  influx-orm pull --bucket plant > src/models.ts
  influx-orm pull --measurements climate --style define --time-type bigint`

/** Adds `influx-orm pull`. */
export function addPull(program: Command, terminal: Terminal): void {
  const { host, signal } = terminal
  const command = program
    .command('pull')
    .summary('print models for what a bucket holds')
    .description("Reads a bucket's schema, and prints a model for each measurement.")
    .option('-m, --measurements <names>', 'only these measurements', names)
    .addOption(
      choice('--style <style>', 'classes, the default, or defineMeasurement', ['decorators', 'define']),
    )
    .addOption(choice('--time-type <type>', 'a Date, the default, or nanoseconds', ['date', 'bigint']))
  addConnectionFlags(command, 'Connection:')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: PullOptions & ConnectionFlags) => {
      const { code, warnings } = await withClient(clientOptions(flags, host.env), (client) =>
        pull(client, { ...pick(flags, ['measurements', 'style', 'timeType']), signal }),
      )
      host.stdout.write(code)
      terminal.warn(warnings)
    })
}
