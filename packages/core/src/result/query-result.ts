import { readText } from '../http/response.js'
import type { Planner } from './plan.js'
import type { Row } from './raw-rows.js'
import { Rows } from './rows.js'
import type { Statement } from './statement.js'

/** The key of a result's statement, for the packages that run it with their own planner. */
export const STATEMENT: unique symbol = Symbol.for('influx-orm.statement')

/** The statement of a result, or `undefined` if the value is not a result. */
export function statementOf(result: unknown): Statement | undefined {
  return (result as { [STATEMENT]?: Statement } | null | undefined)?.[STATEMENT]
}

const PLANNER: unique symbol = Symbol.for('influx-orm.planner')

/** The planner that builds a result's rows with its options. */
export function plannerOf<T>(result: QueryResult<T>): Planner<T> {
  return result[PLANNER]
}

/** The result of a query in any language. Nothing is sent until it is read, and each read sends it again. */
export class QueryResult<T = Row> extends Rows<T> {
  /** @internal */
  readonly [STATEMENT]: Statement
  /** @internal */
  readonly [PLANNER]: Planner<T>

  /** @internal */
  constructor(statement: Statement, planner: Planner<T>) {
    super((signal) => statement.read(() => planner, signal))
    this[STATEMENT] = statement
    this[PLANNER] = planner
  }

  /**
   * Streams the raw response body. Errors reported inside the body are not detected.
   *
   * @example
   * ```ts
   * for await (const chunk of client.influxql('SELECT * FROM climate').bytes()) process.stdout.write(chunk)
   * ```
   */
  bytes(): AsyncIterable<Uint8Array> {
    return { [Symbol.asyncIterator]: () => this[STATEMENT].bytes() }
  }

  /**
   * The raw response body, up to 256 MiB. Errors reported inside the body are not detected.
   *
   * @example
   * ```ts
   * const body = await client.influxql('SHOW MEASUREMENTS').text()
   * ```
   */
  text(): Promise<string> {
    return readText(this.bytes())
  }
}
