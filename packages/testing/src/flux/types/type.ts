import { checkLimit } from '../limits.js'

export interface Variable {
  readonly kind: 'variable'
  /** The nesting depth of the assignment that created it. Variables deeper than an assignment are generalized. */
  level: number
  link?: Type
}

/** `int`, `string` and the like, and with arguments `array`, `dict` and `stream`. */
interface Named {
  readonly kind: 'named'
  readonly name: string
  readonly arguments: readonly Type[]
}

export type Field = readonly [name: string, type: Type]

/** A name can occur twice, after `with`. The first hides the second. */
export interface RecordType {
  readonly kind: 'record'
  readonly fields: readonly Field[]
  readonly rest?: Type | undefined
}

export interface FunctionType {
  readonly kind: 'function'
  /** The piped parameter is listed twice: by its name, and as {@link PIPE}. */
  readonly parameters: readonly Field[]
  readonly result: Type
}

export type Type = Variable | Named | RecordType | FunctionType

export const PIPE = '<-'

/** The level of a variable that each use replaces with a new one. */
export const GENERIC = Infinity

export function named(name: string, ...types: Type[]): Type {
  return { kind: 'named', name, arguments: types }
}

export function resolve(type: Type): Type {
  let found = type
  while (found.kind === 'variable' && found.link) found = found.link
  return found
}

/** A record with the fields of its resolved tails. */
export function flatten(record: RecordType): RecordType {
  const fields = [...record.fields]
  let rest = record.rest && resolve(record.rest)
  for (; rest?.kind === 'record'; rest = rest.rest && resolve(rest.rest)) fields.push(...rest.fields)
  return { kind: 'record', fields, rest }
}

function childrenOf(type: Exclude<Type, Variable>): readonly Type[] {
  if (type.kind === 'named') return type.arguments
  if (type.kind === 'function') return [...type.parameters.map(([, child]) => child), type.result]
  const { fields, rest } = flatten(type)
  checkLimit('members', fields.length)
  return [...fields.map(([, child]) => child), ...(rest ? [rest] : [])]
}

/** Unifies types. It ignores conflicts, which the real checker reports. */
export class Solver {
  level = 0
  #work = 0

  variable(): Variable {
    return { kind: 'variable', level: this.level }
  }

  unify(leftType: Type, rightType: Type): void {
    this.#spend()
    const left = resolve(leftType)
    const right = resolve(rightType)
    if (left === right) return
    if (left.kind === 'variable') this.#bind(left, right)
    else if (right.kind === 'variable') this.#bind(right, left)
    else if (left.kind === 'record' && right.kind === 'record')
      this.#unifyRecords(flatten(left), flatten(right))
    else if (left.kind === 'function' && right.kind === 'function') {
      const others = new Map(right.parameters)
      for (const [name, type] of left.parameters) this.unify(type, others.get(name) ?? type)
      this.unify(left.result, right.result)
    } else if (left.kind === 'named' && right.kind === 'named' && left.name === right.name) {
      for (const [index, type] of left.arguments.entries()) this.unify(type, right.arguments[index]!)
    }
  }

  /** Infers the type of an assigned value and generalizes it, so that each use can instantiate it differently. */
  generalize(infer: () => Type): Type {
    this.level++
    const type = infer()
    this.level--
    this.#eachVariable(type, (variable) => {
      if (variable.level > this.level) variable.level = GENERIC
    })
    return type
  }

  instantiate(generic: Type, fresh = new Map<Variable, Type>()): Type {
    this.#spend()
    const type = resolve(generic)
    const copy = (child: Type): Type => this.instantiate(child, fresh)
    const copyField = ([name, child]: Field): Field => [name, copy(child)]
    switch (type.kind) {
      case 'variable':
        if (type.level !== GENERIC) return type
        if (!fresh.has(type)) fresh.set(type, this.variable())
        return fresh.get(type)!
      case 'named':
        return named(type.name, ...type.arguments.map(copy))
      case 'record':
        return { kind: 'record', fields: type.fields.map(copyField), rest: type.rest && copy(type.rest) }
      case 'function':
        return { kind: 'function', parameters: type.parameters.map(copyField), result: copy(type.result) }
    }
  }

  #unifyRecords(left: RecordType, right: RecordType): void {
    const onlyLeft: Field[] = []
    const onlyRight = [...right.fields]
    const pairs: [Type, Type][] = []
    for (const field of left.fields) {
      const index = onlyRight.findIndex(([name]) => name === field[0])
      if (index < 0) onlyLeft.push(field)
      else pairs.push([field[1], onlyRight.splice(index, 1)[0]![1]])
    }
    if (left.rest !== right.rest) {
      const rest = left.rest && right.rest && this.variable()
      if (left.rest) this.unify(left.rest, { kind: 'record', fields: onlyRight, rest })
      if (right.rest) this.unify(right.rest, { kind: 'record', fields: onlyLeft, rest })
    }
    for (const [one, other] of pairs) this.unify(one, other)
  }

  #bind(variable: Variable, type: Type): void {
    const inside = new Set<Variable>()
    this.#eachVariable(type, (inner) => inside.add(inner))
    if (inside.has(variable)) return
    for (const inner of inside) inner.level = Math.min(inner.level, variable.level)
    variable.link = type
  }

  #eachVariable(unresolved: Type, visit: (variable: Variable) => void, depth = 0): void {
    this.#spend()
    checkLimit('typeDepth', depth)
    const type = resolve(unresolved)
    if (type.kind === 'variable') visit(type)
    else for (const child of childrenOf(type)) this.#eachVariable(child, visit, depth + 1)
  }

  #spend(): void {
    checkLimit('typeSteps', ++this.#work)
  }
}
