import { ValidationError, type InfluxClient, type Point } from '@influx-orm/core'
import { asInfluxError, describe, isRecord, messageOf, nonEmptyText } from '@influx-orm/core/internal'
import { open } from 'node:fs/promises'
import { promisify } from 'node:util'
import { gzip } from 'node:zlib'
import { deliver } from '../points/deliver.js'
import { PointEncoder } from '../points/encode.js'
import type { CopyOptions, FileTarget } from './options.js'

/** Where a copy goes. */
export interface Sink {
  /** Resolves once all the points are stored or refused. */
  write(points: AsyncIterable<Point[]>): Promise<void>
  close(): Promise<void>
}

/** Told what becomes of each point. */
export interface Outcomes {
  stored(points: number): void
  /** A point that cannot be encoded, or a line that the server refuses. */
  rejected(point: Point | string, reason: string): void
}

export function serverSink(client: InfluxClient, options: CopyOptions, outcomes: Outcomes): Sink {
  const { toBucket: bucket, batchSize, concurrency, signal } = options
  const encoder = new PointEncoder()
  return {
    close: () => Promise.resolve(),
    write: (points) =>
      deliver(client, points, {
        bucket,
        batchSize,
        concurrency,
        signal,
        timeOf: (point) => point.time,
        encode: (point, out) => encoder.write(point, out),
        onStored: (count) => outcomes.stored(count),
        onRefused: ({ inputs, lines, error }) => {
          for (const point of [...(inputs as Point[]), ...lines]) outcomes.rejected(point, error.message)
        },
      }),
  }
}

function textSink(
  put: (text: string) => Promise<void>,
  close: () => Promise<void>,
  outcomes: Outcomes,
): Sink {
  const encoder = new PointEncoder()
  return {
    close,
    async write(batches) {
      for await (const points of batches) {
        const lines = points.flatMap((point) => {
          try {
            return `${encoder.line(point)}\n`
          } catch (error) {
            outcomes.rejected(point, messageOf(error))
            return []
          }
        })
        await put(lines.join('')).catch((error: unknown) =>
          Promise.reject(asInfluxError(error, 'Cannot write')),
        )
        outcomes.stored(lines.length)
      }
    },
  }
}

/** Writes whole lines, and each batch as a gzip member of its own, so an interrupted file can be appended to. */
export async function fileSink(target: FileTarget, isResumed: boolean, outcomes: Outcomes): Promise<Sink> {
  if ('stream' in target) {
    const put = (text: string): Promise<void> =>
      new Promise((resolve, reject) =>
        target.stream.write(text, (error) => (error ? reject(error) : resolve())),
      )
    return textSink(put, () => Promise.resolve(), outcomes)
  }
  const path = nonEmptyText(target.file, 'file')
  const file = await open(path, isResumed ? 'a' : target.overwrite ? 'w' : 'wx').catch((error: unknown) => {
    if ((error as { code?: string }).code !== 'EEXIST') throw asInfluxError(error, `Cannot write ${path}`)
    throw new ValidationError(`${path} exists already. Give --overwrite to replace it.`)
  })
  const pack = /\.gz$/i.test(path) ? promisify(gzip) : (text: string) => Promise.resolve(text)
  return textSink(
    async (text) => file.appendFile(await pack(text)),
    () => file.close(),
    outcomes,
  )
}

/** Tells a file from a client. */
export function isFileTarget(target: InfluxClient | FileTarget): target is FileTarget {
  if (isRecord(target) && 'influxql' in target) return false
  if (isRecord(target) && ('file' in target || 'stream' in target)) return true
  throw new ValidationError(
    `copy takes an InfluxClient, { file } or { stream } as its target, got ${describe(target)}.`,
  )
}
