import { ValidationError, type InfluxClient, type Point } from '@influx-orm/core'
import { asInfluxError, describe, isRecord, messageOf, nonEmptyText } from '@influx-orm/core/internal/util'
import { deliver } from '../points/deliver.js'
import { PointEncoder } from '../points/encode.js'
import type { CopyOptions, FileTarget } from './options.js'
import { OutputFile } from './output-file.js'

/** Where a copy goes. */
export interface Sink {
  /** Writes one slice, and resolves once all its points are stored or rejected. */
  write(points: AsyncIterable<Point[]>): Promise<void>
  /** Without `isComplete`, it leaves the target ready for a resumed copy. */
  close(isComplete: boolean): Promise<void>
}

/** Receives the outcome of each point. */
export interface Outcomes {
  stored(points: number): void
  /** A point that cannot be encoded, or a line that the server rejects. */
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
        encode: (point, out) => encoder.write(point, out),
        onStored: (count) => outcomes.stored(count),
        onRejected: ({ inputs, lines, error }) => {
          for (const point of [...(inputs as Point[]), ...lines]) outcomes.rejected(point, error.message)
        },
      }),
  }
}

/** Where lines of text go. */
interface Output {
  append(text: string): Promise<void>
  endSlice(): void
  close(isComplete: boolean): Promise<void>
}

function streamOutput(stream: NodeJS.WritableStream): Output {
  return {
    append: (text) =>
      new Promise((resolve, reject) => stream.write(text, (error) => (error ? reject(error) : resolve()))),
    endSlice: () => {},
    close: () => Promise.resolve(),
  }
}

/** Writes line protocol. */
export async function fileSink(target: FileTarget, isResumed: boolean, outcomes: Outcomes): Promise<Sink> {
  const cannotWrite = (error: unknown): Promise<never> =>
    Promise.reject(asInfluxError(error, 'stream' in target ? 'Cannot write' : `Cannot write ${target.file}`))
  const output: Output =
    'stream' in target
      ? streamOutput(target.stream)
      : await OutputFile.open(
          nonEmptyText(target.file, 'file'),
          isResumed ? 'resume' : target.overwrite ? 'overwrite' : 'create',
        ).catch(cannotWrite)
  const encoder = new PointEncoder()
  return {
    close: (isComplete) => output.close(isComplete).catch(cannotWrite),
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
        await output.append(lines.join('')).catch(cannotWrite)
        outcomes.stored(lines.length)
      }
      output.endSlice()
    },
  }
}

/** Whether the target is a file or stream, rather than a client. */
export function isFileTarget(target: InfluxClient | FileTarget): target is FileTarget {
  if (isRecord(target) && 'influxql' in target) return false
  if (isRecord(target) && ('file' in target || 'stream' in target)) return true
  throw new ValidationError(
    `copy takes an InfluxClient, { file } or { stream } as its target, got ${describe(target)}.`,
  )
}
