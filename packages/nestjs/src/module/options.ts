import { ValidationError, type ClientOptions, type Delay, type InfluxClient } from '@influx-orm/core'
import { checkFunctions, checkKeys, invalid } from '@influx-orm/core/internal/util'
import type { FactoryProvider, ModuleMetadata, Provider, Type } from '@nestjs/common'
import { getOptionsToken } from '../injection/tokens.js'

type Awaitable<T> = T | Promise<T>

/** The options of a client, with a `url` or with a function that creates the client. */
export type InfluxModuleOptions = Partial<ClientOptions> & {
  /**
   * How long shutdown waits for the writers, before it drops and reports their unsent points. Default 10 s. 0
   * means no limit.
   */
  drainTimeout?: Delay
  /** Used in place of `new InfluxClient`. It gets the other options, with Nest's logger among them. */
  createClient?: (options: Partial<ClientOptions>) => Awaitable<InfluxClient>
} & ({ url: string } | { createClient: unknown })

/** The interface of the provider given as `useClass` or `useExisting`. */
export interface InfluxOptionsFactory {
  createInfluxOptions(connection: string): Awaitable<InfluxModuleOptions>
}

/** The argument of `forRootAsync`. It takes one of `useFactory`, `useClass` and `useExisting`. */
export interface InfluxModuleAsyncOptions extends Pick<ModuleMetadata, 'imports'> {
  /** The connection's name. It cannot come from the factory, since injection tokens are needed before that runs. */
  name?: string
  useFactory?: (...dependencies: never[]) => Awaitable<InfluxModuleOptions>
  /** The arguments of `useFactory`. */
  inject?: FactoryProvider['inject']
  /** A class that this module instantiates. */
  useClass?: Type<InfluxOptionsFactory>
  /** A provider that one of `imports` exports. */
  useExisting?: Type<InfluxOptionsFactory> | string | symbol
}

const SOURCES = ['useFactory', 'useClass', 'useExisting'] as const

export function checkAsyncOptions(options: InfluxModuleAsyncOptions): void {
  checkKeys(options, ['name', 'imports', 'inject', ...SOURCES], 'the options of forRootAsync')
  const given = SOURCES.filter((source) => options[source] !== undefined)
  if (given.length !== 1) {
    throw new ValidationError(
      `forRootAsync takes one of ${SOURCES.join(', ')}, got ${given.join(' and ') || 'none'}.`,
    )
  }
  checkFunctions(options, ['useFactory', 'useClass'])
}

/** The providers that give a connection its options. */
export function optionsProviders(options: InfluxModuleAsyncOptions, connection: string): Provider[] {
  const { useFactory, inject, useClass, useExisting } = options
  const provide = getOptionsToken(connection)
  if (useFactory) return [{ provide, useFactory, inject }]

  const ask = (factory: Partial<InfluxOptionsFactory>): Awaitable<InfluxModuleOptions> => {
    if (factory.createInfluxOptions) return factory.createInfluxOptions(connection)
    throw invalid(useClass ? 'useClass' : 'useExisting', 'must have a method createInfluxOptions().')
  }
  return [{ provide, useFactory: ask, inject: [(useClass ?? useExisting)!] }, ...(useClass ? [useClass] : [])]
}
