import { InfluxError } from '@influx-orm/core'
import { Logger } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import type { NestExpressApplication } from '@nestjs/platform-express'
import { AppModule } from './app.module.js'
import { configure } from './configure.js'

const logger = new Logger('Sensors')

async function bootstrap(): Promise<void> {
  const app = await NestFactory.create<NestExpressApplication>(AppModule)
  configure(app)
  // On a signal Nest completes the open requests, and InfluxModule then drains the client.
  app.enableShutdownHooks(['SIGTERM', 'SIGINT'], { useProcessExit: true })
  await app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1')
  logger.log(`Listening on ${await app.getUrl()}, with its API described at /docs`)
}

bootstrap().catch((error: unknown) => {
  logger.error(error instanceof InfluxError ? error.message : error)
  process.exit(1)
})
