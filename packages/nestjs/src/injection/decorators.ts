import type { Model } from '@influx-orm/mapping'
import { Inject } from '@nestjs/common'
import { getClientToken, getRepositoryToken, type RepositoryClass } from './tokens.js'

/**
 * Injects a connection's client. For the default connection, a parameter of type `InfluxClient` needs no decorator.
 *
 * @example
 * ```ts
 * class ArchiveService {
 *   constructor(@InjectClient('archive') private readonly archive: InfluxClient) {}
 * }
 * ```
 */
export function InjectClient(connection?: string): PropertyDecorator & ParameterDecorator {
  return Inject(getClientToken(connection))
}

/**
 * Injects a repository that `InfluxModule.forFeature` provides.
 *
 * @example
 * ```ts
 * class ClimateService {
 *   constructor(@InjectRepository(Climate) private readonly climate: Repository<Climate>) {}
 * }
 * ```
 */
export function InjectRepository(
  target: Model<object> | RepositoryClass,
  connection?: string,
): PropertyDecorator & ParameterDecorator {
  return Inject(getRepositoryToken(target, connection))
}
