import type { GoRegex } from '../../go/regex.js'
import type { Zone } from '../../go/zone.js'
import type { FieldType } from '../../storage/state.js'

/** `field` is a field of a type not known yet. */
export type DataType = FieldType | 'tag' | 'field' | 'unknown'

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=' | '=~' | '!~'
export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^'
export type Operator = Comparison | Arithmetic

export interface Ref {
  readonly kind: 'ref'
  readonly name: string
  readonly type: DataType
}

export interface Call {
  readonly kind: 'call'
  readonly name: string
  readonly args: readonly Expr[]
  /** Written as `DISTINCT x`. */
  readonly bare?: true
}

export interface Binary {
  readonly kind: 'binary'
  readonly op: Operator
  readonly left: Expr
  readonly right: Expr
}

/** A whole chain of `AND` or of `OR`, so that a long list of alternatives is not a deep tree. */
export interface Logical {
  readonly kind: 'logical'
  readonly op: 'AND' | 'OR'
  readonly operands: readonly Expr[]
}

export type Literal =
  | { readonly kind: 'float'; readonly value: number }
  | { readonly kind: 'integer' | 'unsigned' | 'duration' | 'time'; readonly value: bigint }
  | { readonly kind: 'string'; readonly value: string }
  | { readonly kind: 'boolean'; readonly value: boolean }
  | { readonly kind: 'regex'; readonly value: GoRegex }

export type Expr =
  | Ref
  | Call
  | Binary
  | Logical
  | Literal
  | { readonly kind: 'paren'; readonly inner: Expr }
  | { readonly kind: 'wildcard'; readonly of?: 'field' | 'tag' }

export interface Field {
  readonly expr: Expr
  readonly alias?: string
}

export interface MeasurementSource {
  readonly kind: 'measurement'
  readonly database?: string
  readonly retentionPolicy?: string
  readonly name: string | GoRegex
}

export type Source = MeasurementSource | Select

export type Fill = 'null' | 'none' | 'previous' | 'linear' | number | bigint

/** Zero stands for an absent clause. */
export interface Paging {
  readonly limit: number
  readonly offset: number
}

export interface Select extends Paging {
  readonly kind: 'select'
  readonly fields: readonly Field[]
  readonly sources: readonly Source[]
  readonly where?: Expr
  readonly dimensions: readonly Expr[]
  readonly fill: Fill
  readonly order?: 'ASC' | 'DESC'
  readonly seriesLimit: number
  readonly seriesOffset: number
  readonly zone?: Zone
}

export interface Show extends Paging {
  readonly kind: 'show'
  readonly what:
    'DATABASES' | 'RETENTION POLICIES' | 'MEASUREMENTS' | 'SERIES' | 'FIELD KEYS' | 'TAG KEYS' | 'TAG VALUES'
  readonly database?: string
  readonly sources: readonly MeasurementSource[]
  /** Which tag keys `WITH KEY` asks for. */
  readonly wantsKey?: (key: string) => boolean
  readonly where?: Expr
}

/** `SHOW … CARDINALITY`, in the forms that InfluxDB 2 counts exactly. */
export interface Cardinality extends Omit<Show, 'kind' | 'what'> {
  readonly kind: 'cardinality'
  readonly what: 'SERIES' | 'MEASUREMENT' | 'FIELD KEY' | 'TAG KEY' | 'TAG VALUES'
}

export interface Delete {
  readonly kind: 'delete'
  readonly sources: readonly MeasurementSource[]
  readonly where?: Expr
}

export type Statement =
  | Select
  | Show
  | Cardinality
  | Delete
  | { readonly kind: 'drop measurement'; readonly name: string }
  /** A 1.x statement that 2.x parses and then rejects. */
  | { readonly kind: 'retired'; readonly name: string }

export function isLiteral(expr: Expr): expr is Literal {
  return 'value' in expr
}

export function isComparison(op: string): op is Comparison {
  return ['=', '!=', '<', '<=', '>', '>=', '=~', '!~'].includes(op)
}

export function children(expr: Expr): readonly Expr[] {
  if (expr.kind === 'binary') return [expr.left, expr.right]
  if (expr.kind === 'logical') return expr.operands
  if (expr.kind === 'paren') return [expr.inner]
  return expr.kind === 'call' ? expr.args : []
}

/** The first node, from the top, that passes a test. */
export function findNode(expr: Expr, test: (node: Expr) => boolean): Expr | undefined {
  if (test(expr)) return expr
  for (const child of children(expr)) {
    const found = findNode(child, test)
    if (found) return found
  }
  return undefined
}

/** A copy of a node in which `change` has replaced each child. */
export function mapChildren(expr: Expr, change: (child: Expr) => Expr): Expr {
  if (expr.kind === 'binary') return { ...expr, left: change(expr.left), right: change(expr.right) }
  if (expr.kind === 'logical') return { ...expr, operands: expr.operands.map(change) }
  if (expr.kind === 'paren') return { ...expr, inner: change(expr.inner) }
  return expr.kind === 'call' ? { ...expr, args: expr.args.map(change) } : expr
}
