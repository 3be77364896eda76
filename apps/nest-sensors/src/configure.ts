import type { NestExpressApplication } from '@nestjs/platform-express'
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger'
import type { NextFunction, Request, Response } from 'express'

/** What the HTTP server needs besides the modules. Tests call it too. */
export function configure(app: NestExpressApplication): void {
  // A sensor that keeps its connection busy would otherwise hold up the shutdown forever.
  app.use((_request: Request, response: Response, next: NextFunction) => {
    if (!app.getHttpServer().listening) response.set('Connection', 'close')
    next()
  })
  app.useBodyParser('json', { limit: '1mb' })

  const about = new DocumentBuilder()
    .setTitle('Sensors')
    .setDescription('Stores and queries readings.')
    .build()
  SwaggerModule.setup('docs', app, () => SwaggerModule.createDocument(app, about))
}
