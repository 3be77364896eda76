// Not public. Argument checks, error messages and collection helpers, for every package.

export { asInfluxError, messageOf } from '../errors.js'
export {
  checkFunctions,
  checkKeys,
  describe,
  excerpt,
  invalid,
  isDate,
  isPlainObject,
  isRecord,
  list,
  nonEmptyText,
  oneOf,
  setOwn,
  suggest,
  wholeNumber,
} from '../util/checks.js'
export { ascending, getOrCreate } from '../util/collections.js'
