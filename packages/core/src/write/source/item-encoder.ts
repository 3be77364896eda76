import { types } from 'node:util'
import { isDate } from '../../util/checks.js'
import type { Precision } from '../../config/options.js'
import { asInfluxError, ValidationError, type Dropped, type InfluxError } from '../../errors.js'
import { LineBuffer } from '../../line-protocol/line-buffer.js'
import { pointEncoder, type Encode, type LineOptions } from '../../line-protocol/point.js'
import { rawLineEncoder } from '../../line-protocol/raw-line.js'
import { linesOf } from '../../line-protocol/text-lines.js'
import { NANOSECONDS_IN } from '../../line-protocol/timestamps.js'
import { floorDiv, toNanoseconds } from '../../time/instant.js'
import type { Batcher } from '../batch/batcher.js'
import { isConvertible, isText } from './sources.js'

/** Prepares the encoder of a model's entities. Without one, a write takes points and line protocol. */
export type PrepareEncoder = (options: LineOptions) => Encode

/** Where the items of one call go. */
export interface Sink {
  readonly batcher: Batcher
  /** Gets an item that cannot be encoded, and its position in its array, if it is in one. */
  reject(dropped: Dropped, index: number | undefined): void
}

/** Turns items of every kind into the lines of a sink. It never throws. */
export class ItemEncoder {
  /** Whether strings and bytes are line protocol. For a model they are invalid entities. */
  readonly takesText: boolean
  readonly #encodeItem: Encode
  #encodeLine: Encode | undefined
  #trial: LineBuffer | undefined

  constructor(
    private readonly options: LineOptions,
    prepare: PrepareEncoder | undefined,
  ) {
    this.takesText = prepare === undefined
    this.#encodeItem = (prepare ?? pointEncoder)(options)
  }

  /** Encodes one item, or an array of items, which may contain arrays one level deep. */
  all(items: unknown, sink: Sink): void {
    if (!Array.isArray(items)) return this.item(items, sink, undefined)
    let index = 0
    for (const item of items) {
      if (Array.isArray(item)) for (const inner of item) this.item(inner, sink, index++)
      else this.item(item, sink, index++)
    }
  }

  item(item: unknown, sink: Sink, index: number | undefined): void {
    try {
      if (this.takesText && (isText(item) || isConvertible(item))) {
        const text = isText(item) ? item : convert(item, this.options.precision)
        for (const line of linesOf(text)) this.line(line, sink)
      } else {
        sink.batcher.add(this.#encodeItem, item)
      }
    } catch (error) {
      sink.reject({ lines: [], inputs: [item], error: encodingError(item, error) }, index)
    }
  }

  /** Why a point or an entity cannot be encoded, if it cannot. */
  errorOf(item: unknown): InfluxError | undefined {
    const out = (this.#trial ??= new LineBuffer(true))
    out.length = 0
    try {
      this.#encodeItem(item, out)
      return undefined
    } catch (error) {
      return encodingError(item, error)
    }
  }

  line(line: string, sink: Sink): void {
    try {
      sink.batcher.add((this.#encodeLine ??= rawLineEncoder(this.options)), line)
    } catch (error) {
      sink.reject({ lines: [line], inputs: [], error: asInfluxError(error, 'Encoding failed') }, undefined)
    }
  }
}

function encodingError(item: unknown, error: unknown): InfluxError {
  if (!types.isPromise(item)) return asInfluxError(error, 'Encoding failed')
  return new ValidationError(
    'Cannot write a Promise. Await it first, or for an array of them use Promise.all().',
  )
}

/** The official client's `Point` writes a `Date` in nanoseconds, unless it is given a converter. */
function timeConverter(precision: Precision): object {
  const convertTime = (time: Date | number | string | undefined): string | undefined => {
    if (isDate(time)) return String(floorDiv(toNanoseconds(time, 'timestamp'), NANOSECONDS_IN[precision]))
    return typeof time === 'number' ? String(Math.floor(time)) : time
  }
  return { convertTime }
}

function convert(item: { toLineProtocol(settings?: object): unknown }, precision: Precision): string {
  const text = precision === 'ns' ? item.toLineProtocol() : item.toLineProtocol(timeConverter(precision))
  if (typeof text === 'string' && text !== '') return text
  throw new ValidationError(
    'toLineProtocol() gave no line. A point needs a measurement and at least one field.',
  )
}
