import { StatementError } from './errors.js'
import type { Result } from './result.js'
import type { Session } from './sources.js'
import { countDistinct } from './statements/cardinality.js'
import { dropMeasurement, runDelete } from './statements/delete.js'
import { runSelect } from './statements/select.js'
import { runShow } from './statements/show.js'
import type { Statement } from './syntax/ast.js'

export interface NumberedResult extends Result {
  readonly id: number
}

function run(statement: Statement, session: Session): Result | undefined {
  switch (statement.kind) {
    case 'select':
      return runSelect(statement, session)
    case 'show':
      return runShow(statement, session)
    case 'cardinality':
      return { series: countDistinct(statement, session), isChunkable: true }
    case 'delete':
      return runDelete(statement, session)
    case 'drop measurement':
      return dropMeasurement(statement.name, session)
    case 'retired':
      throw new StatementError(`not implemented: ${statement.name}`)
  }
}

/** Runs statements up to the first that fails. The server reports each later one under the failed statement's id. */
export function execute(statements: readonly Statement[], session: Session): NumberedResult[] {
  const results: NumberedResult[] = []
  for (const [id, statement] of statements.entries()) {
    try {
      const result = run(statement, session)
      if (result) results.push({ id, ...result })
    } catch (error) {
      if (!(error instanceof StatementError)) throw error
      const skipped = statements.slice(id + 1).map(() => ({ id, error: 'not executed' }))
      return [...results, { id, error: error.message }, ...skipped]
    }
  }
  return results
}
