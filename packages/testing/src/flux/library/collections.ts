import { invalid, unsupported } from '../errors.js'
import { dictionaryKey, equal } from '../language/operators.js'
import { Dictionary, Fields, FluxRecord, isNull, typeName, type Value } from '../language/values.js'
import { checkLimit } from '../limits.js'
import { builtin, type Call, constant, type Definitions } from './define.js'
import { ARRAY_FROM } from './sources.js'

/** Calls `fn` for an element, as a row function. */
function forElement(call: Call): (element: Value) => Value {
  const closure = call.closure('fn').variant('row')
  return (x) => closure.call(Fields.of({ x }))
}

export const ARRAY: Definitions = {
  from: ARRAY_FROM,
  concat: builtin('(<-arr: [A], v: [A]) => [A]', (call) => {
    const [first, second] = [call.array('arr'), call.array('v')]
    checkLimit('valueLength', first.length + second.length)
    call.runtime.spend('cells', first.length + second.length)
    return first.concat(second)
  }),
  map: builtin('(<-arr: [A], fn: (x: A) => B) => [B]', (call) => call.array('arr').map(forElement(call))),
  filter: builtin('(<-arr: [A], fn: (x: A) => bool) => [A]', (call) => {
    const test = forElement(call)
    return call.array('arr').filter((element) => test(element) === true)
  }),
}

function entriesOf(call: Call): ReadonlyMap<string, Value> {
  const dictionary = call.value('dict')
  if (dictionary instanceof Dictionary) return dictionary.entries
  throw unsupported('a null in place of a dictionary')
}

function changed(call: Call, change: (entries: Map<string, Value>, key: string) => unknown): Dictionary {
  const entries = new Map(entriesOf(call))
  call.runtime.spend('cells', entries.size)
  change(entries, dictionaryKey(call.value('key')))
  return new Dictionary(entries)
}

export const DICT: Definitions = {
  fromList: builtin('(pairs: [{key: K, value: V}]) => [K:V]', (call) => {
    const pairs = call.array('pairs').filter((pair) => pair instanceof FluxRecord)
    return new Dictionary(new Map(pairs.map((pair) => [dictionaryKey(pair.get('key')), pair.get('value')])))
  }),
  get: builtin('(dict: [K:V], key: K, default: V) => V', (call) => {
    const [entries, key] = [entriesOf(call), call.value('key')]
    return !isNull(key) && entries.has(dictionaryKey(key))
      ? entries.get(dictionaryKey(key))
      : call.value('default')
  }),
  insert: builtin('(dict: [K:V], key: K, value: V) => [K:V]', (call) =>
    changed(call, (entries, key) => entries.set(key, call.value('value'))),
  ),
  remove: builtin('(dict: [K:V], key: K) => [K:V]', (call) =>
    changed(call, (entries, key) => entries.delete(key)),
  ),
}

function typeOfArgument(call: Call): string {
  if (call.value('v') === null) throw unsupported('asking for the type of an empty cell')
  return typeName(call.value('v'))
}

export const TYPES: Definitions = {
  isType: builtin('(v: A, type: string) => bool', (call) => typeOfArgument(call) === call.string('type')),
  isNumeric: builtin('(v: A) => bool', (call) => ['int', 'uint', 'float'].includes(typeOfArgument(call))),
}

/** The functions of the `universe` package on plain values. */
export const BASICS: Definitions = {
  true: constant(true),
  false: constant(false),
  contains: builtin('(value: A, set: [A]) => bool', (call) => {
    const value = call.value('value')
    if (isNull(value)) return false
    call.runtime.spend('cells', call.array('set').length)
    return call.array('set').some((element) => typeName(element) === typeName(value) && equal(element, value))
  }),
  length: builtin('(<-arr: [A]) => int', (call) => BigInt(call.array('arr').length)),
  die: builtin('(msg: string) => A', (call) => {
    throw invalid(call.string('msg'))
  }),
}
