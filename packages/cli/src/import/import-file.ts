import { AbortError, ConnectionError, type Dropped, type InfluxClient } from '@influx-orm/core'
import { bucketOf, internalsOf } from '@influx-orm/core/internal/client'
import { LineBuffer, parseLine } from '@influx-orm/core/internal/line-protocol'
import { asInfluxError, getOrCreate, messageOf, wholeNumber } from '@influx-orm/core/internal/util'
import { ImportError } from '../errors.js'
import { deliver } from '../points/deliver.js'
import { PointEncoder, toPoint } from '../points/encode.js'
import { pluralize } from '../format.js'
import type { StoredColumns } from './csv/columns.js'
import { Input } from './input/input.js'
import { openReader } from './open-reader.js'
import {
  checkSourceOptions,
  type BadRow,
  type ImportOptions,
  type ImportSource,
  type ImportSourceOptions,
} from './options.js'
import type { ImportPlan, Outcomes, Reader, Row, Skip } from './reader.js'
import { RecentRows } from './recent-rows.js'

/** The result of an import. Each data row is stored, skipped or rejected. */
export interface ImportResult {
  readonly plan: ImportPlan
  /** Rows that the server acknowledged. */
  readonly stored: number
  /** Rows with nothing to store, such as those without a value or with units. `warnings` says why. */
  readonly skipped: number
  /** Rows that could not be parsed, or that the server rejected. Each is passed to `onBadRow`. */
  readonly rejected: number
  /** Stored rows that overwrote values of an earlier row. Only the previous 250,000 rows are checked. */
  readonly overwritten: number
  readonly warnings: readonly string[]
}

/** What an import would do. `stored` counts the rows that would be sent. */
export interface Preview extends ImportResult {
  /** The first points, as line protocol. */
  readonly lines: readonly string[]
}

const NO_STORED_COLUMNS: StoredColumns = { tags: [], fields: [] }

/** Reads the rows of one file, and counts their outcomes. */
class ImportRun implements Outcomes {
  stored = 0
  #rejected = 0
  #overwritten = 0
  #firstOverwrite = ''
  readonly #skipped = new Map<Skip, { count: number; line: number }>()
  readonly #recent = new RecentRows()
  readonly #encoder = new PointEncoder()

  constructor(
    private readonly input: Input,
    private readonly reader: Reader,
    private readonly options: ImportSourceOptions,
  ) {
    options.onPlan?.(reader.plan)
  }

  async *rows(): AsyncGenerator<Row[]> {
    const { input } = this
    let rows = 0
    for await (const batch of this.reader.rows(this)) {
      yield batch
      rows += batch.length
      this.options.onProgress?.({ rows, bytes: input.bytesRead, totalBytes: input.size })
    }
  }

  encode({ line, point }: Row, out: LineBuffer): void {
    this.#encoder.write(point, out)
    const earlier = this.#recent.add(point, line)
    if (earlier === undefined) return
    this.#overwritten++
    this.#firstOverwrite ||= `line ${line} overwrote line ${earlier}`
  }

  reject(row: BadRow): void {
    this.#rejected++
    this.options.onBadRow?.(row)
  }

  skip(line: number, why: Skip): void {
    getOrCreate(this.#skipped, why, () => ({ count: 0, line })).count++
  }

  rejectDropped({ inputs, lines, error }: Dropped): void {
    const reason = error.message
    for (const { line } of inputs as Row[]) this.reject({ line, reason })
    for (const text of lines) this.reject({ line: this.#recent.lineOf(toPoint(parseLine(text))), reason })
  }

  result(): ImportResult {
    const { stored, reader } = this
    const warnings = [...this.input.warnings, ...reader.warnings()]
    let skipped = 0
    for (const [why, { count, line }] of this.#skipped) {
      skipped += count
      warnings.push(`Skipped ${pluralize(count, 'row')} ${why}, ${count > 1 ? 'first ' : ''}on line ${line}.`)
    }
    if (this.#overwritten > 0) {
      const advice =
        reader.plan.format === 'line-protocol' ? '' : ' If a column tells them apart, add it to --tags.'
      warnings.push(
        `${pluralize(this.#overwritten, 'row')} overwrote an earlier one with the same time and tags: ${this.#firstOverwrite}.${advice}`,
      )
    }
    if (stored + skipped + this.#rejected === 0) warnings.push('There are no rows of data.')
    return {
      plan: reader.plan,
      stored,
      skipped,
      rejected: this.#rejected,
      overwritten: this.#overwritten,
      warnings,
    }
  }
}

/**
 * Streams CSV, annotated CSV or line protocol into a bucket. Bad rows are counted and do not stop the import.
 * Ambiguous input throws a `ValidationError` before anything is sent, and a later failure throws an {@link
 * ImportError}.
 *
 * @example
 * ```ts
 * const { stored, rejected } = await importFile(client, 'weather.csv', {
 *   measurement: 'weather',
 *   time: 'date',
 *   tags: ['location'],
 *   onBadRow: ({ line, reason }) => console.warn(line, reason),
 * })
 * ```
 */
export async function importFile(
  client: InfluxClient,
  source: ImportSource,
  options: ImportOptions = {},
): Promise<ImportResult> {
  const { connection } = internalsOf(client, 'importFile')
  checkSourceOptions(options, 'importFile', ['bucket', 'batchSize', 'concurrency'])
  const { batchSize, concurrency, signal } = options
  const bucket = bucketOf(connection.settings, options.bucket)
  const storedColumns = async (measurement: string): Promise<StoredColumns> => {
    try {
      const fields = await client.schema.fields(measurement, { bucket, signal })
      const tags = fields.length > 0 ? await client.schema.tagKeys(measurement, { bucket, signal }) : []
      return { tags, fields }
    } catch (error) {
      if (error instanceof ConnectionError || error instanceof AbortError) throw error
      // The token may be write-only, or the database may not exist until the first write.
      return NO_STORED_COLUMNS
    }
  }

  const input = await Input.open(source, options)
  try {
    const run = new ImportRun(input, await openReader(input, options, storedColumns), options)
    await deliver(client, run.rows(), {
      bucket,
      batchSize,
      concurrency,
      signal,
      encode: (row, out) => run.encode(row, out),
      onStored: (points) => (run.stored += points),
      onRejected: (dropped) => run.rejectDropped(dropped),
    }).catch((error: unknown) =>
      Promise.reject(new ImportError(asInfluxError(error, 'The import failed'), run.stored)),
    )
    return run.result()
  } finally {
    input.close()
  }
}

/**
 * Parses and validates a whole file as {@link importFile} would, without a server. The result includes the first
 * `show` points (default 10).
 *
 * @example
 * ```ts
 * const { lines, warnings } = await previewFile('weather.csv', { measurement: 'weather', show: 3 })
 * ```
 */
export async function previewFile(
  source: ImportSource,
  options: ImportSourceOptions & { show?: number } = {},
): Promise<Preview> {
  checkSourceOptions(options, 'previewFile', ['show'])
  const show = wholeNumber(options.show ?? 10, 0, 'show')
  const input = await Input.open(source, options)
  try {
    const run = new ImportRun(
      input,
      await openReader(input, options, () => Promise.resolve(NO_STORED_COLUMNS)),
      options,
    )
    const lines: string[] = []
    const out = new LineBuffer()
    for await (const rows of run.rows()) {
      for (const row of rows) {
        out.length = 0
        try {
          run.encode(row, out)
          if (run.stored++ < show) lines.push(out.bytes.toString('utf8', 0, out.length))
        } catch (error) {
          run.reject({ line: row.line, reason: messageOf(error) })
        }
      }
    }
    return { ...run.result(), lines }
  } finally {
    input.close()
  }
}
