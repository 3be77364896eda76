import { AbortError, ConnectionError, type Dropped, type InfluxClient } from '@influx-orm/core'
import { bucketOf, internalsOf } from '@influx-orm/core/internal/client'
import { LineBuffer, parseLine } from '@influx-orm/core/internal/line-protocol'
import { asInfluxError, getOrCreate, messageOf, wholeNumber } from '@influx-orm/core/internal/util'
import { ImportError } from '../errors.js'
import { deliver } from '../points/deliver.js'
import { PointEncoder, toPoint } from '../points/encode.js'
import { counted } from '../words.js'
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

/** What became of a file's rows. Each data row is stored, skipped or rejected. */
export interface ImportResult {
  readonly plan: ImportPlan
  /** Rows that the server acknowledged. */
  readonly stored: number
  /** Rows with nothing to store, such as those without a value or with units. `warnings` says why. */
  readonly skipped: number
  /** Rows that could not be read, or that the server did not take. `onBadRow` gets each. */
  readonly rejected: number
  /** Stored rows that replaced values of an earlier row, as far as that was among the last 250,000. */
  readonly overwritten: number
  readonly warnings: readonly string[]
}

/** What an import would do. `stored` counts the rows that would be sent. */
export interface Preview extends ImportResult {
  /** The first points, as line protocol. */
  readonly lines: readonly string[]
}

const NOTHING_STORED: StoredColumns = { tags: [], fields: [] }

/** Follows the rows of one file, and counts what becomes of them. */
class Run implements Outcomes {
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

  refuse({ inputs, lines, error }: Dropped): void {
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
      warnings.push(`Skipped ${counted(count, 'row')} ${why}, ${count > 1 ? 'first ' : ''}on line ${line}.`)
    }
    if (this.#overwritten > 0) {
      const advice =
        reader.plan.format === 'line-protocol' ? '' : ' If a column tells them apart, add it to --tags.'
      warnings.push(
        `${counted(this.#overwritten, 'row')} overwrote an earlier one with the same time and tags: ${this.#firstOverwrite}.${advice}`,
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
 * Streams CSV, annotated CSV or line protocol into a bucket. Bad rows are counted and passed over. What is
 * ambiguous is a `ValidationError` before anything is sent, and a failure after that is an {@link ImportError}.
 *
 * @example
 * await importFile(client, 'weather.csv', { measurement: 'weather', time: 'date', tags: ['location'] })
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
      // The token may only write, or the database may be made by the first write.
      return NOTHING_STORED
    }
  }

  const input = await Input.open(source, options)
  try {
    const run = new Run(input, await openReader(input, options, storedColumns), options)
    await deliver(client, run.rows(), {
      bucket,
      batchSize,
      concurrency,
      signal,
      encode: (row, out) => run.encode(row, out),
      onStored: (points) => (run.stored += points),
      onRefused: (refused) => run.refuse(refused),
    }).catch((error: unknown) =>
      Promise.reject(new ImportError(asInfluxError(error, 'The import failed'), run.stored)),
    )
    return run.result()
  } finally {
    input.close()
  }
}

/** Reads and checks a whole file as {@link importFile} would, without a server. `show` points are kept: default 10. */
export async function previewFile(
  source: ImportSource,
  options: ImportSourceOptions & { show?: number } = {},
): Promise<Preview> {
  checkSourceOptions(options, 'previewFile', ['show'])
  const show = wholeNumber(options.show ?? 10, 0, 'show')
  const input = await Input.open(source, options)
  try {
    const run = new Run(
      input,
      await openReader(input, options, () => Promise.resolve(NOTHING_STORED)),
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
