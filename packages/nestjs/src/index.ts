export { InfluxModule } from './influx-module.js'
export { InjectClient, InjectRepository } from './injection/decorators.js'
export {
  getClientToken,
  getOptionsToken,
  getRepositoryToken,
  type RepositoryClass,
} from './injection/tokens.js'
export type { InfluxModuleAsyncOptions, InfluxModuleOptions, InfluxOptionsFactory } from './module/options.js'
export type { Feature } from './module/repositories.js'
