import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { fileURLToPath } from 'node:url'
import { InfluxError, type InfluxClient, type WriterOptions } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import express, { type ErrorRequestHandler, type Express } from 'express'
import { recordRequests } from './collect/record-requests.js'
import { HttpRequest, MachineSample } from './models.js'
import { readDashboard } from './report/dashboard.js'
import { exportRequests } from './report/export-requests.js'
import { periodOf } from './report/period.js'
import { whileConnected } from './report/while-connected.js'

const PAGE = fileURLToPath(new URL('../public', import.meta.url))
const UPLOT = dirname(createRequire(import.meta.url).resolve('uplot'))

const handleError: ErrorRequestHandler = (error: Error & { status?: number }, request, response, next) => {
  if (request.socket.destroyed) return

  if (response.headersSent) {
    // Express then closes the connection, so that half a download does not look complete.
    next(error)
  } else if (error instanceof InfluxError) {
    response.status(error.code === 'invalid_input' ? 400 : 503).json({ message: error.message })
  } else {
    if (error.status === undefined) console.error(error)
    response.sendStatus(error.status ?? 500)
  }
}

export function createApp(client: InfluxClient, writerOptions?: WriterOptions): Express {
  const requests = new Repository(client, HttpRequest)
  const samples = new Repository(client, MachineSample)
  const app = express()

  app.use(recordRequests(requests.writer(writerOptions)))

  app.get('/', (_request, response) => response.sendFile('index.html', { root: PAGE }))
  app.get('/assets/:file', (request, response) => response.sendFile(request.params.file, { root: PAGE }))
  app.get('/uplot/:file', (request, response) => response.sendFile(request.params.file, { root: UPLOT }))

  app.get('/api/dashboard', async (request, response) => {
    const period = periodOf(request.query.range)
    response.json(await readDashboard({ requests, samples }, period, whileConnected(response)))
  })
  app.get('/export.csv', (request, response) =>
    exportRequests(requests, periodOf(request.query.range), response),
  )

  app.use(handleError)
  return app
}
