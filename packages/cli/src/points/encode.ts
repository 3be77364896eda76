import { unsigned, ValidationError, type FieldValue, type Point } from '@influx-orm/core'
import {
  COMMA,
  escapeName,
  isBlank,
  LineBuffer,
  Prepared,
  SPACE,
  writeField,
  writeTag,
  writeTime,
  type ParsedLine,
} from '@influx-orm/core/internal/line-protocol'
import { setOwn } from '@influx-orm/core/internal/util'

/** A point as it is read: without missing values, and with its time in nanoseconds. */
export interface ExactPoint extends Point {
  tags: Record<string, string>
  fields: Record<string, FieldValue>
  time: bigint | undefined
}

/** Writes points as lines. Unlike core's encoder it lets a tag and a field share a name, as stored data may. */
export class PointEncoder {
  #measurement: string | undefined
  #escaped = new Prepared('')
  readonly #scratch = new LineBuffer()

  write({ measurement, tags = {}, fields, time }: Point, out: LineBuffer): void {
    if (this.#measurement === undefined || measurement !== this.#measurement) {
      this.#escaped = new Prepared(escapeName('measurement', measurement, 'The '))
      this.#measurement = measurement
    }
    out.copy(this.#escaped)
    for (const name of Object.keys(tags).sort()) {
      if (!isBlank(tags[name])) writeTag(out, name, tags[name], 'The tag ')
    }
    let separator = SPACE
    for (const name of Object.keys(fields)) {
      const value = fields[name]
      if (value === undefined || value === null) continue
      out.byte(separator)
      writeField(out, name, value, 'The field ')
      separator = COMMA
    }
    if (separator === SPACE) throw new ValidationError('No field has a value, and a point needs one.')
    writeTime(out, time, 'ns', 'The time')
  }

  /** The line of one point, without its line break. */
  line(point: Point): string {
    const out = this.#scratch
    out.length = 0
    this.write(point, out)
    return out.bytes.toString('utf8', 0, out.length)
  }
}

/** The point of a parsed line. */
export function toPoint({ measurement, tags, fields, time }: ParsedLine): ExactPoint {
  const point: ExactPoint = { measurement, tags: {}, fields: {}, time }
  for (const [key, value] of tags) setOwn(point.tags, key, value)
  for (const field of fields) {
    setOwn(point.fields, field.key, field.type === 'unsigned' ? unsigned(field.value) : field.value)
  }
  return point
}
