import { InfluxError, ValidationError, type InfluxClient } from '@influx-orm/core'
import { internalsOf } from '@influx-orm/core/internal/client'
import { asInfluxError, excerpt } from '@influx-orm/core/internal/util'
import { Bucket } from '../bucket/bucket.js'
import { CopyError } from '../errors.js'
import { compareWithSource, compareWithWritten, type Count } from './compare.js'
import { checkCopyOptions, type CopyOptions, type FileTarget } from './options.js'
import { checkNotRead, checkReshaping } from './reshape.js'
import { checkFieldTypes } from './retype.js'
import { fileSink, isFileTarget, serverSink } from './sinks.js'
import { forEachSlice } from './slices.js'
import { Transfer } from './transfer.js'

/** What a copy did. */
export interface CopyResult {
  /** Whether no point was rejected, and the target has at least the expected values of each measurement. */
  readonly ok: boolean
  /** The numbers of points that this run read, that the target stored, and that were rejected. */
  readonly read: number
  readonly stored: number
  readonly rejected: number
  readonly counts: readonly Count[]
  /** What was left out, such as a database's other retention policies. */
  readonly warnings: readonly string[]
}

function isSameBucket(a: Bucket, b: Bucket): boolean {
  return a.client.url === b.client.url && a.client.org === b.client.org && a.name === b.name
}

/**
 * Copies a bucket to another bucket on any server, or to line protocol. It works in time slices, and compares the
 * value counts at the end. A failure partway throws a {@link CopyError} with the time to resume from.
 *
 * @example
 * ```ts
 * const target = new InfluxClient({ url: 'http://localhost:8181', bucket: 'plant' })
 * const { ok, stored } = await copy(client, target, { measurements: ['climate'], start: '-30d' })
 *
 * await copy(client, { file: 'plant.lp.gz' })
 * ```
 */
export async function copy(
  from: InfluxClient,
  to: InfluxClient | FileTarget,
  options: CopyOptions = {},
): Promise<CopyResult> {
  internalsOf(from, 'copy')
  const { whole, rest, slice } = checkCopyOptions(options)
  const { signal, transform, toMeasurement, tagsToFields } = options
  const source = new Bucket(from, options.bucket, signal)
  const target = isFileTarget(to) ? undefined : new Bucket(to, options.toBucket, signal)
  const isWithinBucket = target !== undefined && isSameBucket(source, target)
  if (isWithinBucket && toMeasurement === undefined && !transform) {
    throw new ValidationError(
      'The source and the target are the same bucket. Give --to-bucket, --to-measurement, --to-url or --to-file.',
    )
  }
  const measurements = await source.measurements(options.measurements)
  const generation = target && (await internalsOf(target.client, 'copy').connection.tryGeneration({ signal }))
  await checkReshaping(measurements, options)
  checkFieldTypes(measurements, options, generation !== 1)
  if (isWithinBucket && !transform) checkNotRead(toMeasurement!, measurements)
  const warnings = (await source.otherPolicies()).map(
    (name) =>
      `The retention policy ${excerpt(name, 200)} was left out. To copy it, give that name as --database.`,
  )

  const transfer = new Transfer(measurements, options, isWithinBucket, rest.start)
  if (options.onProgress) {
    for (const measurement of measurements) transfer.totalValues += await measurement.count(rest)
  }
  const sink = isFileTarget(to)
    ? await fileSink(to, options.resume !== undefined, transfer)
    : serverSink(to, options, transfer)
  try {
    await forEachSlice(measurements, rest, slice, (span) => transfer.move(span, sink))
  } catch (error) {
    await sink.close(false)
    throw new CopyError(asInfluxError(error, 'The copy failed'), transfer.resume)
  }
  await sink.close(true)

  const { points, written } = transfer
  const counts = await (
    transform || tagsToFields
      ? compareWithWritten(target, written)
      : compareWithSource(measurements, target ? whole : rest, target, written, toMeasurement)
  ).catch((error: unknown) => {
    const { code, message } = asInfluxError(error, 'Counting failed')
    const done = `${points.stored} of ${points.read} points were copied`
    throw new InfluxError(code, `${done}, but the counts cannot be compared. ${message}`, { cause: error })
  })
  return {
    ok: points.rejected === 0 && counts.every(({ expected, found }) => found >= expected),
    ...points,
    counts,
    warnings,
  }
}
