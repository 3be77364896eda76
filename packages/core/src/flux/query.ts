import { checkKeys, describe, invalid, isPlainObject } from '../util/checks.js'
import type { CallOptions } from '../config/options.js'
import type { Connection } from '../connection.js'
import { AnnotatedCsvParser } from '../csv/parser.js'
import { HttpError, UnsupportedError, ValidationError } from '../errors.js'
import { ROW_OPTIONS, type RowOptions } from '../result/raw-rows.js'
import { READ_OPTIONS, Statement, type ReadOptions } from '../result/statement.js'
import { formatRfc3339, toStorableTime, type Time } from '../time/instant.js'
import { toExtern } from './extern.js'
import { literalText } from './literal-text.js'
import { toLiteral, type FluxValue, type Literal } from './literal.js'
import { FluxResult, type RequestVariant } from './result.js'
import { mayWrite, withPreamble } from './script.js'
import { isFluxSource, TO_FLUX, type FluxSource } from './template.js'

/** The options of `client.flux`. */
export interface FluxOptions extends ReadOptions, RowOptions {
  /** The values of `params.name` in the script. */
  params?: Readonly<Record<string, FluxValue>>
  /** The values of dashboard variables, such as `v.timeRangeStart`. */
  v?: Readonly<Record<string, FluxValue>>
  /** The time that `now()` returns, and that relative ranges count from. */
  now?: Time
}

/** A checked script, with the Flux options to set for it. */
interface Script {
  readonly text: string
  readonly records: readonly (readonly [string, Literal])[]
  readonly now: string | undefined
}

const OPTIONS = [...READ_OPTIONS, ...ROW_OPTIONS, 'params', 'v', 'now']
const HEADERS = { 'content-type': 'application/json', accept: 'application/csv' }
const ANNOTATED = { annotations: ['datatype', 'group', 'default'] } as const

function toScript(query: unknown, options: FluxOptions): Script {
  if (typeof query !== 'string' && !isFluxSource(query)) {
    throw new ValidationError(
      `Expected text, a flux\`…\` template or a pipeline as the query, got ${describe(query)}.`,
    )
  }
  const records = (['params', 'v'] as const).flatMap((name) => {
    const record = options[name]
    if (record === undefined) return []
    if (!isPlainObject(record)) throw invalid(name, `must be a plain object, got ${describe(record)}.`)
    return [[name, toLiteral(record, name)] as const]
  })
  return {
    text: typeof query === 'string' ? query : query[TO_FLUX]().toString(),
    records,
    now: options.now === undefined ? undefined : formatRfc3339(toStorableTime(options.now, 'now')),
  }
}

/** The Flux of 1.8 has neither `extern` nor `now`, so both become statements of the script. */
function inlined({ text, records, now }: Script): string {
  const imports = new Set<string>()
  const statements = records.map(([name, literal]) => `${name} = ${literalText(literal, imports)}`)
  return withPreamble(
    text,
    imports,
    now === undefined ? statements : [`option now = () => ${now}`, ...statements],
  )
}

async function requestBody(
  connection: Connection,
  script: Script,
  variant: RequestVariant,
  call: CallOptions,
): Promise<object> {
  const { dialect = ANNOTATED, profilers } = variant
  const hasExtern = script.records.length > 0 || profilers !== undefined
  if ((hasExtern || script.now !== undefined) && (await connection.generation(call)) === 1) {
    if (profilers) throw new UnsupportedError("Flux's profilers need InfluxDB 2.")
    return { query: inlined(script), dialect }
  }
  const extern = hasExtern ? toExtern(script.records, profilers) : undefined
  return { query: script.text, dialect, now: script.now, extern }
}

async function explainMissingFlux(connection: Connection, cause: unknown, call: CallOptions): Promise<void> {
  if (!(cause instanceof HttpError)) return
  if (cause.status === 403 && /flux.*disabled/i.test(cause.reason)) {
    throw new UnsupportedError(
      'This InfluxDB 1 has Flux turned off. Set flux-enabled there, or use client.influxql.',
      { cause },
    )
  }
  if (cause.status !== 404 || !/^(404 page )?not found\s*$/i.test(cause.reason)) return
  const generation = await connection.generation(call).catch(() => undefined)
  if (generation === 3)
    throw new UnsupportedError('InfluxDB 3 has no Flux. Use client.sql or client.influxql.', { cause })
  if (generation === 1)
    throw new UnsupportedError('This InfluxDB 1 has no Flux. Use client.influxql.', { cause })
}

/** Prepares a script for `/api/v2/query`. */
export function fluxStatement(
  connection: Connection,
  query: string | FluxSource,
  options: FluxOptions,
): (variant?: RequestVariant) => Statement {
  const script = toScript(query, options)
  return (variant = {}) =>
    new Statement(
      connection,
      {
        mayWrite: mayWrite(script.text),
        request: async (call) => ({
          method: 'POST',
          path: '/api/v2/query',
          query: { org: connection.settings.org },
          headers: HEADERS,
          body: JSON.stringify(await requestBody(connection, script, variant, call)),
        }),
        parser: (planner, { isFramed }) =>
          new AnnotatedCsvParser(planner, isFramed ? 'response' : 'unframed response'),
        explain: (error, call) => explainMissingFlux(connection, error, call),
      },
      options,
    )
}

export function queryFlux<T>(
  connection: Connection,
  query: string | FluxSource,
  options: FluxOptions,
): FluxResult<T> {
  checkKeys(options, OPTIONS, 'the options of flux')
  return new FluxResult(fluxStatement(connection, query, options), options)
}
