import { ValidationError, type Point, type StoredType } from '@influx-orm/core'
import { formatRfc3339, type Span } from '@influx-orm/core/internal/time'
import { asInfluxError, describe, isPlainObject, isRecord, messageOf } from '@influx-orm/core/internal/util'
import type { StoredMeasurement } from '../bucket/measurement.js'
import type { ExactPoint } from '../points/encode.js'
import { countValues, ValueCounter } from './compare.js'
import type { CopyOptions, Transform } from './options.js'
import { checkNotRead, reshape } from './reshape.js'
import { retype } from './retype.js'
import type { Outcomes, Sink } from './sinks.js'

function checkPoint(point: unknown): asserts point is Point {
  if (isRecord(point) && isPlainObject(point.fields) && isPlainObject(point.tags ?? {}) && point.time != null)
    return
  throw new ValidationError(
    `A transform must return points with a measurement, fields and a time, got ${describe(point)}.`,
  )
}

function nameOf({ measurement, tags = {}, time }: Point): string {
  const series = [measurement, ...Object.entries(tags).map((tag) => tag.join('='))].join()
  return typeof time === 'bigint' ? `${series} at ${formatRfc3339(time)}` : series
}

/** Copies slices from the source to a sink, and counts the outcomes of their points. */
export class Transfer implements Outcomes {
  readonly points = { read: 0, stored: 0, rejected: 0 }
  readonly written = new ValueCounter()
  totalValues = 0
  #values = 0
  readonly #types: [string, StoredType][]

  constructor(
    private readonly measurements: readonly StoredMeasurement[],
    private readonly options: CopyOptions,
    private readonly isWithinBucket: boolean,
    /** Everything before this time has been copied. */
    public resume: bigint,
  ) {
    this.#types = Object.entries(options.types ?? {})
  }

  /** Returns how many points the slice had. */
  async move(slice: Span, sink: Sink): Promise<number> {
    const before = this.points.read
    this.resume = slice.start
    await sink.write(this.#read(slice))
    this.resume = slice.stop
    this.#report()
    return this.points.read - before
  }

  stored(points: number): void {
    this.points.stored += points
  }

  rejected(point: Point | string, reason: string): void {
    if (typeof point !== 'string') this.written.remove(point)
    this.#reject(point, reason)
  }

  #reject(point: Point | string, reason: string): void {
    this.points.rejected++
    this.options.onBadPoint?.({ point: typeof point === 'string' ? point : nameOf(point), reason })
  }

  async *#read(slice: Span): AsyncGenerator<Point[]> {
    const { transform } = this.options
    for (const measurement of this.measurements) {
      for await (const read of measurement.points(slice)) {
        this.points.read += read.length
        for (const point of read) {
          this.#values += countValues(point)
          reshape(point, this.options)
        }
        const typed = this.#types.length > 0 ? read.filter((point) => this.#retype(point)) : read
        const points = transform ? await this.#transform(typed, transform) : typed
        for (const point of points) this.written.add(point)
        yield points
        this.#report()
      }
    }
  }

  #retype(point: ExactPoint): boolean {
    try {
      retype(point, this.#types)
      return true
    } catch (error) {
      this.#reject(point, messageOf(error))
      return false
    }
  }

  async #transform(points: readonly ExactPoint[], transform: Transform): Promise<Point[]> {
    const results: Point[] = []
    try {
      for (const point of points) {
        // The points of a series share their tags.
        const given = await transform({ ...point, tags: { ...point.tags }, time: point.time! })
        for (const result of [given ?? []].flat()) {
          checkPoint(result)
          if (this.isWithinBucket) checkNotRead(result.measurement, this.measurements)
          results.push(result)
        }
      }
    } catch (error) {
      throw asInfluxError(error, 'The transform failed')
    }
    return results
  }

  #report(): void {
    const { totalValues, resume } = this
    this.options.onProgress?.({ points: this.points.read, values: this.#values, totalValues, resume })
  }
}
