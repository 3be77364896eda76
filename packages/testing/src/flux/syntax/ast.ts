// The syntax tree of the real parser, which is also the format of a request's `extern`.

export interface Position {
  readonly line: number
  readonly column: number
}

export interface Location {
  readonly start: Position
  readonly end: Position
  readonly source?: string
}

export interface Node {
  readonly location?: Location
}

type Tagged<Type extends string, Members> = Node & { readonly type: Type } & Readonly<Members>

export type Identifier = Tagged<'Identifier', { name: string }>
export type StringLiteral = Tagged<'StringLiteral', { value: string }>
export type Member = Tagged<'MemberExpression', { object: Expression; property: Identifier | StringLiteral }>
export type Binary = Tagged<'BinaryExpression', { operator: string; left: Expression; right: Expression }>
export type Logical = Tagged<
  'LogicalExpression',
  { operator: 'and' | 'or'; left: Expression; right: Expression }
>
export type Unary = Tagged<'UnaryExpression', { operator: string; argument: Expression }>
export type RecordLiteral = Tagged<
  'ObjectExpression',
  { with?: Identifier | null; properties: readonly Property[] }
>
export type Call = Tagged<'CallExpression', { callee: Expression; arguments?: readonly RecordLiteral[] }>
export type FunctionLiteral = Tagged<
  'FunctionExpression',
  { params: readonly Property[]; body: Block | Expression }
>
export type Conditional = Tagged<
  'ConditionalExpression',
  { test: Expression; consequent: Expression; alternate: Expression }
>
export type Block = Tagged<'Block', { body: readonly Statement[] }>
export type DurationLiteral = Tagged<
  'DurationLiteral',
  { values: readonly { magnitude: number; unit: string }[] }
>

export interface Property extends Node {
  readonly key: Identifier | StringLiteral
  readonly value?: Expression | null
}

type StringPart =
  Tagged<'TextPart', { value: string }> | Tagged<'InterpolatedPart', { expression: Expression }>

export type Expression =
  | Identifier
  | StringLiteral
  | DurationLiteral
  | Member
  | Binary
  | Logical
  | Unary
  | RecordLiteral
  | Call
  | FunctionLiteral
  | Tagged<
      'IntegerLiteral' | 'UnsignedIntegerLiteral' | 'DateTimeLiteral' | 'RegexpLiteral',
      { value: string }
    >
  | Tagged<'FloatLiteral', { value: number }>
  | Tagged<'BooleanLiteral', { value: boolean }>
  | Tagged<'PipeLiteral', object>
  | Tagged<'StringExpression', { parts: readonly StringPart[] }>
  | Tagged<'ArrayExpression', { elements?: readonly Expression[] }>
  | Tagged<'DictExpression', { elements?: readonly { key: Expression; val: Expression }[] }>
  | Tagged<'IndexExpression', { array: Expression; index: Expression }>
  | Tagged<'ParenExpression', { expression: Expression }>
  | Tagged<'PipeExpression', { argument: Expression; call: Call }>
  | Conditional

export type Assignment = Tagged<'VariableAssignment', { id: Identifier; init: Expression }>

export type Statement =
  | Assignment
  | Tagged<'OptionStatement', { assignment: Assignment | Tagged<'MemberAssignment', { member: Member }> }>
  | Tagged<'ExpressionStatement', { expression: Expression }>
  | Tagged<'ReturnStatement', { argument: Expression }>
  | Tagged<'BuiltinStatement' | 'TestCaseStatement', object>

export interface Import extends Node {
  readonly as?: Identifier | null
  readonly path: StringLiteral
}

export interface File extends Node {
  readonly package?: (Node & { readonly name: Identifier }) | null
  readonly imports: readonly Import[]
  readonly body: readonly Statement[]
}

export function nameOf(key: Identifier | StringLiteral): string {
  return 'name' in key ? key.name : key.value
}

/** The name under which an import is known to the script. */
export function importName({ as, path }: Import): string {
  return as?.name ?? path.value.slice(path.value.lastIndexOf('/') + 1)
}

/** A property's value. `{a}` is short for `{a: a}`. */
export function valueOf({ key, value }: Property): Expression {
  return value ?? { type: 'Identifier', name: nameOf(key) }
}

export function argumentsOf(call: Call): readonly Property[] {
  return call.arguments?.[0]?.properties ?? []
}

export function withoutParentheses(expression: Expression): Expression {
  return expression.type === 'ParenExpression' ? withoutParentheses(expression.expression) : expression
}

/** The expression that a function returns, if that is its whole body. */
export function soleExpression({ body }: FunctionLiteral): Expression | undefined {
  if (body.type !== 'Block') return withoutParentheses(body)
  const [first] = body.body
  return first?.type === 'ReturnStatement' ? withoutParentheses(first.argument) : undefined
}

/** The operands of a chain of `and`. */
export function conjuncts(expression: Expression): Expression[] {
  const node = withoutParentheses(expression)
  const isAnd = node.type === 'LogicalExpression' && node.operator === 'and'
  return isAnd ? [...conjuncts(node.left), ...conjuncts(node.right)] : [node]
}

/** The column that `expression` reads, if it is `row.column` or `row["column"]`. */
export function columnRead(expression: Expression, row: string): string | undefined {
  const member = withoutParentheses(expression)
  if (member.type !== 'MemberExpression') return undefined
  const object = withoutParentheses(member.object)
  return object.type === 'Identifier' && object.name === row ? nameOf(member.property) : undefined
}

/** The columns of `row` that are read anywhere in a part of a tree. */
export function columnsRead(part: Node, row: string): string[] {
  const names: string[] = []
  walk(part, (node) => {
    const name = node.type === 'MemberExpression' ? columnRead(node as Member, row) : undefined
    if (name !== undefined) names.push(name)
    return true
  })
  return names
}

/** Calls `visit` on each node, parents first. `visit` returns false to skip a node's children. */
export function walk(node: unknown, visit: (node: Node & { type?: string }) => boolean): void {
  if (typeof node !== 'object' || node === null) return
  if (!Array.isArray(node) && !visit(node)) return
  for (const [key, child] of Object.entries(node)) if (key !== 'location') walk(child, visit)
}

/** How many levels of nodes a part of a tree has. */
export function depthOf(part: unknown): number {
  if (typeof part !== 'object' || part === null) return 0
  const below = Object.values(part).reduce((deepest: number, child) => Math.max(deepest, depthOf(child)), 0)
  return below + ('type' in part ? 1 : 0)
}

/** A source location in the format of error messages, such as `@1:26-1:42`. */
export function formatLocation(location: Location | undefined): string {
  const { start, end } = location ?? { start: { line: 0, column: 0 }, end: { line: 0, column: 0 } }
  return `@${start.line}:${start.column}-${end.line}:${end.column}`
}
