import { InfluxClient, ValidationError } from '@influx-orm/core'
import { isRecord, list } from '@influx-orm/core/internal/util'
import { Repository, type Model, type RepositoryOptions } from '@influx-orm/mapping'
import type { ClassProvider, FactoryProvider, InjectionToken, ModuleMetadata, Type } from '@nestjs/common'
import { PARAMTYPES_METADATA, SELF_DECLARED_DEPS_METADATA } from '@nestjs/common/constants.js'
import {
  getClientToken,
  getRepositoryToken,
  isRepositoryClass,
  type RepositoryClass,
} from '../injection/tokens.js'

/** What `forFeature` takes: a model, a model with the options of its repository, or a repository class. */
export type Feature = Model<object> | ModelWithOptions | RepositoryClass

interface ModelWithOptions extends RepositoryOptions {
  model: Model<object>
}

type RepositoryProvider = ClassProvider | FactoryProvider

function hasOptions(feature: Feature): feature is ModelWithOptions {
  return isRecord(feature) && 'model' in feature
}

/** Whether Nest knows the constructor's parameters, from the compiler or from `@Inject`. */
function hasParameterMetadata(type: RepositoryClass): boolean {
  return [PARAMTYPES_METADATA, SELF_DECLARED_DEPS_METADATA].some((key) => Reflect.hasMetadata(key, type))
}

/** A subclass whose constructor gets this client wherever the class asks for an `InfluxClient`. */
function onConnection(type: Type<object>, clientToken: InjectionToken): Type {
  if (clientToken === InfluxClient) return type
  const bound = Object.defineProperty(class extends type {}, 'name', { value: type.name })
  const rebind = (token: unknown): unknown => (token === InfluxClient ? clientToken : token)
  const declared = (Reflect.getMetadata(PARAMTYPES_METADATA, type) ?? []) as unknown[]
  const injected = (Reflect.getMetadata(SELF_DECLARED_DEPS_METADATA, type) ?? []) as { param: unknown }[]
  Reflect.defineMetadata(PARAMTYPES_METADATA, declared.map(rebind), bound)
  Reflect.defineMetadata(
    SELF_DECLARED_DEPS_METADATA,
    injected.map((each) => ({ ...each, param: rebind(each.param) })),
    bound,
  )
  return bound
}

function construct(type: RepositoryClass, client: InfluxClient): unknown {
  try {
    return new (type as Type)(client)
  } catch (cause) {
    if (!(cause instanceof ValidationError) || type.length > 0) throw cause
    const fix = 'constructor(client: InfluxClient) { super(client, TheModel) }'
    throw new ValidationError(`${type.name} cannot be created. It needs a ${fix}.`, [], { cause })
  }
}

function providerOf(feature: Feature, connection: string): RepositoryProvider {
  const inject = [getClientToken(connection)]
  if (isRepositoryClass(feature)) {
    const provide = getRepositoryToken(feature, connection)
    return hasParameterMetadata(feature)
      ? { provide, useClass: onConnection(feature as Type<object>, getClientToken(connection)) }
      : { provide, inject, useFactory: (client: InfluxClient) => construct(feature, client) }
  }
  const { model, ...options } = hasOptions(feature) ? feature : { model: feature }
  return {
    provide: getRepositoryToken(model, connection),
    inject,
    useFactory: (client: InfluxClient) => new Repository(client, model, options),
  }
}

/** The providers and exports of a feature module. */
export function repositoriesOf(features: readonly Feature[], connection: string): ModuleMetadata {
  const providers = list(features, "forFeature's first argument").map((each) => providerOf(each, connection))
  const exports = providers.map(({ provide }) => provide)
  const repeated = exports.findIndex((token, index) => exports.indexOf(token) !== index)
  if (repeated >= 0) {
    throw new ValidationError(
      `Entry ${repeated} of forFeature repeats an earlier one. For a model's second bucket, write a repository class.`,
    )
  }
  return { providers, exports }
}
