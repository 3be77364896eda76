// Not public. Writes and parses line protocol, for `mapping`, `cli` and the fake server.

export { COMMA, SPACE } from '../bytes/ascii.js'
export { fieldProblem, VALUE_KINDS, writeFieldValue } from '../line-protocol/fields.js'
export { LineBuffer } from '../line-protocol/line-buffer.js'
export { escapeName, nameBytes, tagValueProblem } from '../line-protocol/names.js'
export {
  LineSyntaxError,
  MAX_LINE_LENGTH,
  parseLine,
  type ParsedField,
  type ParsedLine,
} from '../line-protocol/parse-line.js'
export { isBlank, writeField, writeTag, type Encode, type LineOptions } from '../line-protocol/point.js'
export { Prepared } from '../line-protocol/prepared.js'
export {
  DATE_SHORTCUT,
  FIELD_SHORTCUTS,
  SHORTCUT_ROOM,
  TAG_SHORTCUT,
  type Shortcut,
} from '../line-protocol/shortcuts.js'
export { LineSplitter } from '../line-protocol/split-lines.js'
export { writeTime } from '../line-protocol/timestamps.js'
export { isInt64, isTyped, isUint64 } from '../values/typed-values.js'
