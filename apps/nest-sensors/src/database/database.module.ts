import { InfluxClient, type ClientOptions } from '@influx-orm/core'
import { InfluxModule } from '@influx-orm/nestjs'
import { FakeInflux } from '@influx-orm/testing'
import { Logger, Module } from '@nestjs/common'
import { APP_FILTER } from '@nestjs/core'
import { InfluxErrorFilter } from './influx-error.filter.js'

const logger = new Logger('Database')

async function createClient(options: Partial<ClientOptions>): Promise<InfluxClient> {
  if (!process.env.INFLUX_URL) {
    logger.log('Using the embedded fake. Set INFLUX_URL for a real server.')
    return (await FakeInflux.start({ bucket: 'sensors' })).client(options)
  }
  const client = InfluxClient.fromEnv(process.env, options)
  logger.log(`Using the InfluxDB at ${client.url}.`)
  return client
}

@Module({
  // A caller is waiting, so retry only briefly and then report the error.
  imports: [InfluxModule.forRoot({ createClient, timeout: '5s', retry: { maxRetries: 2, maxTime: '2s' } })],
  providers: [{ provide: APP_FILTER, useClass: InfluxErrorFilter }],
})
export class DatabaseModule {}
