import { isTopOrBottom } from '../functions/index.js'
import { children, type Expr, type Field, findNode, type Ref } from '../syntax/ast.js'

function nameParts(expr: Expr): string[] {
  return expr.kind === 'ref' || expr.kind === 'call' ? [expr.name] : children(expr).flatMap(nameParts)
}

export function fieldName({ expr, alias }: Field): string {
  return alias ?? nameParts(expr).join('_')
}

export function hasCalls(fields: readonly Field[]): boolean {
  return fields.some(({ expr }) => findNode(expr, ({ kind }) => kind === 'call'))
}

/** The tags that `top(value, tag, …, n)` adds as columns. */
export function rankedBy(expr: Expr): Ref[] {
  return expr.kind === 'call' && isTopOrBottom(expr.name) ? (expr.args.slice(1, -1) as Ref[]) : []
}

/** The columns of a result, except the time. Duplicate names get a numeric suffix. */
export function columnsOf(fields: readonly Field[]): { name: string; expr: Expr }[] {
  const all = fields.flatMap((field): Field[] => [field, ...rankedBy(field.expr).map((expr) => ({ expr }))])
  const taken = new Set(all.flatMap(({ alias }) => alias ?? []))
  const lastNumbers = new Map<string, number>()
  return all.map((field) => {
    const base = fieldName(field)
    let name = base
    while (field.alias === undefined && taken.has(name)) {
      const number = (lastNumbers.get(base) ?? 0) + 1
      lastNumbers.set(base, number)
      name = `${base}_${number}`
    }
    taken.add(name)
    return { name, expr: field.expr }
  })
}
