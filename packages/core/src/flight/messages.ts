// The gRPC framing and the two Protocol Buffers messages of Flight's DoGet.
import { ResponseError } from '../errors.js'

/** InfluxDB aims for 2 MiB, but splits batches by row count, so long strings can make a message far larger. */
export const MAX_MESSAGE_BYTES = 256 * 1024 * 1024

/** A compression flag and a 32-bit length. */
const PREFIX_BYTES = 5
const EMPTY: Buffer = Buffer.alloc(0)

const VARINT = 0
const LENGTH_DELIMITED = 2
const FIXED_BYTES: Readonly<Record<number, number>> = { 1: 8, 5: 4 }
const TICKET_FIELD = 1
const HEADER_FIELD = 2
const BODY_FIELD = 1000

/** One Arrow IPC message. */
export interface FlightData {
  readonly header: Buffer
  readonly body: Buffer
}

export function malformed(what: string, cause?: unknown): ResponseError {
  return new ResponseError(`The Flight response is malformed: ${what}.`, cause ? { cause } : undefined)
}

/** The body of a DoGet request. */
export function encodeTicket(ticket: string): Buffer {
  const text = Buffer.from(ticket)
  const head = [0, 0, 0, 0, 0, (TICKET_FIELD << 3) | LENGTH_DELIMITED]
  let rest = text.length
  for (; rest > 0x7f; rest >>>= 7) head.push((rest & 0x7f) | 0x80)
  const framed = Buffer.concat([Buffer.from([...head, rest]), text])
  framed.writeUInt32BE(framed.length - PREFIX_BYTES, 1)
  return framed
}

function decodeFlightData(message: Buffer): FlightData {
  const data = { header: EMPTY, body: EMPTY }
  let at = 0
  const varint = (): number => {
    for (let value = 0, shift = 0; at < message.length && shift < 70; shift += 7) {
      const byte = message[at++]!
      value += (byte & 0x7f) * 2 ** shift
      if (byte < 0x80) return value
    }
    throw malformed('a number has no end')
  }
  while (at < message.length) {
    const key = varint()
    const [field, wireType] = [Math.floor(key / 8), key % 8]
    if (wireType === VARINT) varint()
    const length = wireType === VARINT ? 0 : wireType === LENGTH_DELIMITED ? varint() : FIXED_BYTES[wireType]
    if (length === undefined || at + length > message.length)
      throw malformed('a field is longer than its message')
    if (field === HEADER_FIELD) data.header = message.subarray(at, at + length)
    if (field === BODY_FIELD) data.body = message.subarray(at, at + length)
    at += length
  }
  return data
}

/** Reassembles gRPC messages from the chunks of a response. */
export class MessageReader {
  readonly #prefix = Buffer.alloc(PREFIX_BYTES)
  /** Reused, because allocating memory outside the heap triggers full garbage collections. */
  #buffer = EMPTY
  /** The prefix or the message that is being filled. */
  #target: Buffer = this.#prefix
  #filled = 0;

  /** Yields the messages that this chunk completes. Each is valid only until the next one is requested. */
  *push(chunk: Buffer): Generator<FlightData, void> {
    for (let at = 0; at < chunk.length;) {
      const copied = chunk.copy(this.#target, this.#filled, at)
      at += copied
      this.#filled += copied
      if (this.#filled < this.#target.length) return
      const whole = this.#target
      this.#filled = 0
      this.#target = whole === this.#prefix ? this.#nextTarget() : this.#prefix
      if (whole !== this.#prefix) yield decodeFlightData(whole)
    }
  }

  end(): void {
    if (this.#filled > 0 || this.#target !== this.#prefix)
      throw new ResponseError('The Flight response was cut short inside a message.')
  }

  #nextTarget(): Buffer {
    if (this.#prefix[0] !== 0) throw malformed('a message is compressed, which was not asked for')
    const length = this.#prefix.readUInt32BE(1)
    if (length > MAX_MESSAGE_BYTES) {
      throw new ResponseError(
        `A Flight message of ${length} bytes is over the limit of 256 MiB. Select fewer or shorter columns, or set sqlTransport to "http".`,
      )
    }
    if (length === 0) return this.#prefix
    if (length > this.#buffer.length) this.#buffer = Buffer.allocUnsafe(length + (length >>> 3))
    return this.#buffer.subarray(0, length)
  }
}
