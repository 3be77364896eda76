import { readText } from '../http/response.js'
import type { Planner } from './plan.js'
import type { Row } from './raw-rows.js'
import { Rows } from './rows.js'
import type { Statement } from './statement.js'

/** The key under which a result keeps its statement, for the packages that read it into their own rows. */
export const STATEMENT: unique symbol = Symbol.for('influx-orm.statement')

/** The statement of a result, or `undefined` if the value is no result. */
export function statementOf(result: unknown): Statement | undefined {
  return (result as { [STATEMENT]?: Statement } | null | undefined)?.[STATEMENT]
}

const PLANNER: unique symbol = Symbol.for('influx-orm.planner')

/** The planner of a result's own rows, which holds its options. */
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
    super((leave) => statement.read(() => planner, leave))
    this[STATEMENT] = statement
    this[PLANNER] = planner
  }

  /** The server's answer as it is, streamed. An error inside it is not looked for. */
  bytes(): AsyncIterable<Uint8Array> {
    return { [Symbol.asyncIterator]: () => this[STATEMENT].bytes() }
  }

  /** The server's answer as it is, up to 256 MiB. An error inside it is not looked for. */
  text(): Promise<string> {
    return readText(this.bytes())
  }
}
