import { power, roundHalfAway } from '../../go/float.js'
import { internal } from '../errors.js'
import { Unsigned, type Value } from '../language/values.js'
import { builtin, type Call, constant, type Definition, type Definitions } from './define.js'

const PHI = (1 + Math.sqrt(5)) / 2

/** A function of floats. A null cell gives a null, but a missing value is an error. */
function ofFloats(signature: string, names: string[], compute: (call: Call) => Value): Definition {
  return builtin(signature, (call) => {
    const values = names.map((name) => call.value(name))
    if (values.includes(undefined)) throw internal('cannot convert argument of type invalid to float')
    return values.includes(null) ? null : compute(call)
  })
}

function floats(compute: (first: number, second: number) => number, ...names: string[]): Definition {
  const signature = `(${names.map((name) => `${name}: float`).join(', ')}) => float`
  return ofFloats(signature, names, (call) => compute(call.float(names[0]!), call.float(names.at(-1)!)))
}

function roundToEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * roundHalfAway(x / 2) : roundHalfAway(x)
}

function isNegative(x: number): boolean {
  return x < 0 || Object.is(x, -0)
}

/** Those that JavaScript has under the same name. */
const SAME =
  'abs acos acosh asin asinh atan atanh cbrt ceil cos cosh exp expm1 floor log log10 log1p log2 sin sinh sqrt tan tanh trunc'

export const MATH: Definitions = {
  ...Object.fromEntries(SAME.split(' ').map((name) => [name, floats((x) => Math[name as 'abs'](x), 'x')])),
  round: floats(roundHalfAway, 'x'),
  roundtoeven: floats(roundToEven, 'x'),
  exp2: floats((x) => 2 ** x, 'x'),
  pow: floats(power, 'x', 'y'),
  mod: floats((x, y) => x % y, 'x', 'y'),
  mMax: floats((x, y) => (x === Infinity || y === Infinity ? Infinity : Math.max(x, y)), 'x', 'y'),
  mMin: floats((x, y) => (x === -Infinity || y === -Infinity ? -Infinity : Math.min(x, y)), 'x', 'y'),
  dim: floats((x, y) => Math.max(x - y, 0), 'x', 'y'),
  copysign: floats((x, y) => (isNegative(y) ? -Math.abs(x) : Math.abs(x)), 'x', 'y'),
  atan2: floats(Math.atan2, 'y', 'x'),
  hypot: floats(Math.hypot, 'p', 'q'),
  pow10: builtin('(n: int) => float', (call) => Number(`1e${call.int('n')}`)),
  NaN: builtin('() => float', () => NaN),
  mInf: builtin('(sign: int) => float', (call) => (call.int('sign') < 0 ? -Infinity : Infinity)),
  isNaN: ofFloats('(f: float) => bool', ['f'], (call) => Number.isNaN(call.float('f'))),
  isInf: ofFloats('(f: float, sign: int) => bool', ['f', 'sign'], (call) => {
    const [value, sign] = [call.float('f'), call.int('sign')]
    return (sign >= 0 && value === Infinity) || (sign <= 0 && value === -Infinity)
  }),
  pi: constant(Math.PI),
  e: constant(Math.E),
  phi: constant(PHI),
  sqrt2: constant(Math.SQRT2),
  ln2: constant(Math.LN2),
  ln10: constant(Math.LN10),
  log2e: constant(Math.LOG2E),
  log10e: constant(Math.LOG10E),
  maxfloat: constant(Number.MAX_VALUE),
  smallestNonzeroFloat: constant(Number.MIN_VALUE),
  maxint: constant(2n ** 63n - 1n),
  minint: constant(-(2n ** 63n)),
  maxuint: constant(new Unsigned(2n ** 64n - 1n)),
}
