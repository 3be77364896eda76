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
 * ```ts
 * // The `imports` of your app's module.
 * const imports = [InfluxModule.forRoot(), InfluxModule.forFeature([Climate])]
 * ```
 */
@Module({})
export class InfluxModule {
  /**
   * Registers a connection for the whole app. Without an argument, `INFLUX_URL` and the other `INFLUX_*` variables
   * configure it.
   *
   * @example
   * ```ts
   * InfluxModule.forRoot({ url: 'http://localhost:8086', token: process.env.TOKEN, org: 'acme', bucket: 'plant' })
   * InfluxModule.forRoot({ name: 'archive', url: 'http://localhost:8181', bucket: 'archive' })
   * ```
   */
  static forRoot(options: InfluxModuleOptions & { name?: string } = FROM_ENV): DynamicModule {
    if (!isRecord(options)) throw new ValidationError('forRoot takes an object, such as { url, token }.')
    const { name, ...own } = options
    return InfluxModule.forRootAsync({ name, useFactory: () => own })
  }

  /**
   * Registers a connection whose options are loaded asynchronously, or come from other providers.
   *
   * @example
   * ```ts
   * import { readFile } from 'node:fs/promises'
   *
   * InfluxModule.forRootAsync({
   *   useFactory: async () => ({
   *     url: 'http://localhost:8181',
   *     token: (await readFile('influx-token.txt', 'utf8')).trim(),
   *     bucket: 'plant',
   *   }),
   * })
   * ```
   */
  static forRootAsync(options: InfluxModuleAsyncOptions): DynamicModule {
    checkAsyncOptions(options)
    return { module: InfluxModule, imports: [connectionModule(options)] }
  }

  /**
   * Provides repositories to the module that imports it.
   *
   * @example
   * ```ts
   * InfluxModule.forFeature([Climate])
   * InfluxModule.forFeature([{ model: Climate, bucket: 'old' }], 'archive')
   * ```
   */
  static forFeature(features: readonly Feature[], connection: string = DEFAULT_CONNECTION): DynamicModule {
    return { module: InfluxModule, ...repositoriesOf(features, connection) }
  }
}
