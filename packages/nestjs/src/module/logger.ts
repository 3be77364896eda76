import { Logger } from '@nestjs/common'
import { DEFAULT_CONNECTION } from '../injection/tokens.js'

/** Nest's logger, with a context that names the connection. */
export function loggerFor(connection: string): Logger {
  return new Logger(connection === DEFAULT_CONNECTION ? 'Influx' : `Influx:${connection}`)
}
