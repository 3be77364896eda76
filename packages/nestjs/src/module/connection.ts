import { InfluxClient, ValidationError, type ClientOptions } from '@influx-orm/core'
import { MAX_DELAY, toMilliseconds } from '@influx-orm/core/internal/time'
import { checkFunctions, invalid, isRecord, messageOf } from '@influx-orm/core/internal/util'
import { Global, Module, type DynamicModule, type OnApplicationShutdown } from '@nestjs/common'
import { ModulesContainer } from '@nestjs/core'
import { DEFAULT_CONNECTION, getClientToken, getOptionsToken } from '../injection/tokens.js'
import { loggerFor } from './logger.js'
import { optionsProviders, type InfluxModuleAsyncOptions, type InfluxModuleOptions } from './options.js'

/** Global, so that every module sees its client, and so that Nest shuts it down after the others. */
@Global()
@Module({})
class InfluxConnectionModule {}

/** Closes a client once the HTTP server has sent its last response. */
class Shutdown implements OnApplicationShutdown {
  readonly #limit: number

  constructor(
    private readonly connection: string,
    // A test's mock may not have `close`.
    private readonly client: Partial<InfluxClient>,
    { drainTimeout = '10s' }: InfluxModuleOptions,
  ) {
    this.#limit = Math.ceil(toMilliseconds(drainTimeout, 'drainTimeout'))
  }

  async onApplicationShutdown(): Promise<void> {
    const signal = this.#limit > 0 ? AbortSignal.timeout(Math.min(this.#limit, MAX_DELAY)) : undefined
    try {
      await this.client.close?.({ signal })
    } catch (error) {
      // Throwing would stop Nest from draining the other connections.
      loggerFor(this.connection).error(`Not every point was stored before shutdown. ${messageOf(error)}`)
    }
  }
}

async function openClient(connection: string, options: InfluxModuleOptions): Promise<InfluxClient> {
  if (!isRecord(options)) {
    throw new ValidationError(`The options of connection "${connection}" must be an object.`)
  }
  if ('name' in options)
    throw invalid('name', 'must be passed to forRootAsync itself, not returned by the factory.')

  const { createClient, drainTimeout, ...own } = options
  const nest = loggerFor(connection)
  const logger = own.logger ?? { info: (text) => nest.log(text), warn: (text) => nest.warn(text) }
  if (createClient === undefined) return new InfluxClient({ ...own, logger } as ClientOptions)
  checkFunctions(options, ['createClient'])
  const client = await createClient({ ...own, logger })
  if (!isRecord(client)) throw invalid('createClient', 'must return an InfluxClient.')
  return client
}

/** With two providers for one token, Nest silently picks one, and points could go to the wrong server. */
function checkUnique(connection: string, modules: ModulesContainer): void {
  const token = getOptionsToken(connection)
  if ([...modules.values()].filter((module) => module.hasProvider(token)).length > 1) {
    throw new ValidationError(
      `The connection "${connection}" is registered twice. Call forRoot once, or give each connection a name.`,
    )
  }
}

/** The module that owns one client. */
export function connectionModule(source: InfluxModuleAsyncOptions): DynamicModule {
  const { name = DEFAULT_CONNECTION, imports } = source
  const clientToken = getClientToken(name)
  const optionsToken = getOptionsToken(name)
  return {
    module: InfluxConnectionModule,
    imports,
    providers: [
      ...optionsProviders(source, name),
      {
        provide: clientToken,
        inject: [optionsToken, ModulesContainer],
        useFactory(options: InfluxModuleOptions, modules: ModulesContainer) {
          checkUnique(name, modules)
          return openClient(name, options)
        },
      },
      {
        provide: Shutdown,
        inject: [clientToken, optionsToken],
        useFactory: (client: InfluxClient, options: InfluxModuleOptions) =>
          new Shutdown(name, client, options),
      },
    ],
    exports: [clientToken],
  }
}
