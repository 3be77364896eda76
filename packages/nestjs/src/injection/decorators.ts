import type { Model } from '@influx-orm/mapping'
import { Inject } from '@nestjs/common'
import { getClientToken, getRepositoryToken, type RepositoryClass } from './tokens.js'

/** Injects a connection's client. For the default connection, a parameter of type `InfluxClient` needs no decorator. */
export function InjectClient(connection?: string): PropertyDecorator & ParameterDecorator {
  return Inject(getClientToken(connection))
}

/** Injects a repository that `InfluxModule.forFeature` provides. */
export function InjectRepository(
  target: Model<object> | RepositoryClass,
  connection?: string,
): PropertyDecorator & ParameterDecorator {
  return Inject(getRepositoryToken(target, connection))
}
