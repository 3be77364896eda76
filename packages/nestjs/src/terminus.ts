// A separate entry point, so that @nestjs/terminus is needed only by those who import it.

import { InfluxError, ValidationError, type Delay, type InfluxClient } from '@influx-orm/core'
import { checkKeys } from '@influx-orm/core/internal/util'
import { Inject, Injectable } from '@nestjs/common'
import { ModuleRef } from '@nestjs/core'
import { HealthIndicatorService, type HealthIndicatorResult } from '@nestjs/terminus'
import { DEFAULT_CONNECTION, getClientToken } from './injection/tokens.js'
import { loggerFor } from './module/logger.js'

/** The options of `pingCheck`. */
export interface PingCheckOptions {
  /** The connection's name. Omit it for the default connection. */
  connection?: string
  /** Default 1 s. */
  timeout?: Delay
}

/**
 * Tells Terminus whether InfluxDB is reachable. List it in the `providers` of a module that imports
 * `TerminusModule`.
 */
@Injectable()
export class InfluxHealthIndicator {
  constructor(
    @Inject(HealthIndicatorService) private readonly indicators: HealthIndicatorService,
    @Inject(ModuleRef) private readonly modules: ModuleRef,
  ) {}

  /**
   * Pings the server once. A health route is often public, so a failure exposes only its `code`, and its message
   * is logged.
   *
   * @example
   * ```ts
   * import type { HealthCheckService } from '@nestjs/terminus'
   *
   * function check(health: HealthCheckService, influx: InfluxHealthIndicator) {
   *   return health.check([() => influx.pingCheck('influx', { timeout: '2s' })])
   * }
   * ```
   */
  async pingCheck<const Key extends string>(
    key: Key,
    options: PingCheckOptions = {},
  ): Promise<HealthIndicatorResult<Key>> {
    checkKeys(options, ['connection', 'timeout'], 'the options of pingCheck')
    const { connection = DEFAULT_CONNECTION, timeout = '1s' } = options
    const client = this.#clientOf(connection)
    const indicator = this.indicators.check(key)
    try {
      await client.ping({ timeout })
      return indicator.up()
    } catch (error) {
      if (!(error instanceof InfluxError) || error.code === 'invalid_input') throw error
      loggerFor(connection).warn(error.message)
      return indicator.down({ code: error.code })
    }
  }

  #clientOf(connection: string): InfluxClient {
    const token = getClientToken(connection)
    try {
      return this.modules.get<InfluxClient>(token, { strict: false })
    } catch (cause) {
      throw new ValidationError(`No connection "${connection}" is registered with InfluxModule.`, [], {
        cause,
      })
    }
  }
}
