import { InfluxClient, ValidationError } from '@influx-orm/core'
import { isRecord } from '@influx-orm/core/internal/util'
import { Module, type DynamicModule } from '@nestjs/common'
import { DEFAULT_CONNECTION } from './injection/tokens.js'
import { connectionModule } from './module/connection.js'
import {
  checkAsyncOptions,
  type InfluxModuleAsyncOptions,
  type InfluxModuleOptions,
} from './module/options.js'
import { repositoriesOf, type Feature } from './module/repositories.js'

const FROM_ENV: InfluxModuleOptions = {
  createClient: (options) => InfluxClient.fromEnv(process.env, options),
}

/**
 * Provides clients and repositories, and drains their writers at shutdown.
 *
 * @example
 * imports: [InfluxModule.forRoot({ url, token, org, bucket }), InfluxModule.forFeature([Climate])]
 */
@Module({})
export class InfluxModule {
  /**
   * Registers a connection for the whole app. Without an argument, `INFLUX_URL` and the other `INFLUX_*` variables
   * configure it.
   */
  static forRoot(options: InfluxModuleOptions & { name?: string } = FROM_ENV): DynamicModule {
    if (!isRecord(options)) throw new ValidationError('forRoot takes an object, such as { url, token }.')
    const { name, ...own } = options
    return InfluxModule.forRootAsync({ name, useFactory: () => own })
  }

  /** Registers a connection whose options come from other providers. */
  static forRootAsync(options: InfluxModuleAsyncOptions): DynamicModule {
    checkAsyncOptions(options)
    return { module: InfluxModule, imports: [connectionModule(options)] }
  }

  /** Provides repositories to the module that imports it. */
  static forFeature(features: readonly Feature[], connection: string = DEFAULT_CONNECTION): DynamicModule {
    return { module: InfluxModule, ...repositoriesOf(features, connection) }
  }
}
