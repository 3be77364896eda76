import { excerpt } from '../util/checks.js'
import { ValidationError } from '../errors.js'
import { SPACE } from '../bytes/ascii.js'
import { toStorableTime } from '../time/instant.js'
import { isReserved } from './names.js'
import { parseLine, type ParsedLine } from './parse-line.js'
import { writeTag, type Encode, type LineOptions } from './point.js'
import { NANOSECONDS_IN, writeTime } from './timestamps.js'

/** Lines that the grammar allows, but that some major version acknowledges and then loses. */
function silentLoss(line: string, { tags, fields, seriesLength }: ParsedLine): string | undefined {
  if (!line.isWellFormed()) return 'it holds a lone surrogate, which UTF-8 cannot carry'
  if (fields.some((field) => isReserved('field', field.key))) return 'the field name "time" is reserved'
  if (tags.some(([key]) => isReserved('tag', key))) return 'it has a tag whose name is reserved'
  if (/^(?:[^,\\]|\\[^=])*\\=/.test(line.slice(0, seriesLength))) {
    return 'an escaped = in the measurement hides its data. Write a plain ='
  }
  return undefined
}

/** The encoder of lines that are already line protocol. It checks them, and adds default tags and a time. */
export function rawLineEncoder({ precision, defaultTags = {} }: LineOptions): Encode {
  const defaults = Object.entries(defaultTags).filter(([, value]) => value !== '')
  return (item, out) => {
    const line = item as string
    const parsed = parseLine(line)
    const problem = silentLoss(line, parsed)
    if (problem) throw new ValidationError(`Cannot write the line ${excerpt(line)}: ${problem}.`)

    const fieldsEnd = parsed.time === undefined ? line.length : line.lastIndexOf(' ')
    if (defaults.length === 0) {
      out.text(line.slice(0, fieldsEnd))
    } else {
      out.text(line.slice(0, parsed.seriesLength))
      for (const [name, value] of defaults) {
        if (!parsed.tags.some(([key]) => key === name)) writeTag(out, name, value, 'defaultTags.')
      }
      out.text(line.slice(parsed.seriesLength, fieldsEnd))
    }

    if (parsed.time === undefined) return writeTime(out, undefined, precision, 'time')
    const time = toStorableTime(parsed.time * NANOSECONDS_IN[precision], `The time, read as ${precision},`)
    out.byte(SPACE)
    out.ascii(String(time))
  }
}
