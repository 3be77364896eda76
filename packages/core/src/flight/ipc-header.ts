// flechette reads only whole streams, and trusts every count in a header, so one damaged byte can make it
// fill the heap. Each header is therefore validated here first. The field indexes come from Arrow's
// FlatBuffers schemas.
import { MAX_DEPTH } from '../bytes/json.js'
import { ResponseError } from '../errors.js'
import { malformed } from './messages.js'

export type IpcHeader =
  { kind: 'schema' } | { kind: 'dictionary'; id: number; isDelta: boolean } | { kind: 'rows'; length: number }

/** Includes the members of nested values. */
const MAX_FIELDS = 10_000
const [SCHEMA, DICTIONARY_BATCH, RECORD_BATCH] = [1, 2, 3]
const UNION = 14

/** A FlatBuffers table, whose fields are addressed by index. Reading past the end of the bytes throws. */
class Table {
  constructor(
    private readonly bytes: Buffer,
    private readonly at: number,
  ) {}

  byte(index: number): number {
    const at = this.#find(index)
    return at && this.bytes.readUInt8(at)
  }

  long(index: number): number {
    const at = this.#find(index)
    return at && Number(this.bytes.readBigInt64LE(at))
  }

  table(index: number): Table {
    const at = this.#find(index)
    if (!at) throw malformed('a header lacks a part')
    return new Table(this.bytes, this.#follow(at))
  }

  /** Locates a list whose items are `width` bytes each, and checks that it lies within the header. */
  list(index: number, width: number): { start: number; length: number } {
    const at = this.#find(index)
    if (!at) return { start: 0, length: 0 }
    const start = this.#follow(at) + 4
    const length = this.bytes.readUInt32LE(start - 4)
    if (start + length * width > this.bytes.length) throw malformed('a list is longer than its header')
    return { start, length }
  }

  *tables(index: number): Generator<Table, void> {
    const { start, length } = this.list(index, 4)
    for (let item = 0; item < length; item++) yield new Table(this.bytes, this.#follow(start + 4 * item))
  }

  #follow(at: number): number {
    return at + this.bytes.readUInt32LE(at)
  }

  /** The offset of a field, or 0 if it has its default value. */
  #find(index: number): number {
    const layout = this.at - this.bytes.readInt32LE(this.at)
    const slot = 4 + 2 * index
    const offset = slot < this.bytes.readUInt16LE(layout) ? this.bytes.readUInt16LE(layout + slot) : 0
    return offset && this.at + offset
  }
}

function checkSchema(schema: Table): void {
  let count = 0
  const check = (field: Table, depth: number): void => {
    if (++count > MAX_FIELDS) throw new ResponseError(`The response has over ${MAX_FIELDS} columns.`)
    if (depth > MAX_DEPTH)
      throw new ResponseError(`The response nests deeper than the limit of ${MAX_DEPTH}.`)
    if (field.byte(2) === UNION) field.table(3).list(1, 4)
    field.list(6, 4) // metadata
    for (const child of field.tables(5)) check(child, depth + 1)
  }
  schema.list(2, 4) // metadata
  for (const field of schema.tables(1)) check(field, 0)
}

function checkBatch(batch: Table): void {
  batch.list(1, 16) // columns
  batch.list(2, 16) // buffers
  batch.list(4, 8) // counts of buffers, for views
}

/** Validates the header of an Arrow IPC message, and returns the kind of message. */
export function readIpcHeader(bytes: Buffer): IpcHeader {
  const message = new Table(bytes, bytes.readUInt32LE(0))
  const content = message.table(2)
  message.list(4, 4) // metadata
  switch (message.byte(1)) {
    case SCHEMA:
      checkSchema(content)
      return { kind: 'schema' }
    case DICTIONARY_BATCH:
      checkBatch(content.table(1))
      return { kind: 'dictionary', id: content.long(0), isDelta: content.byte(2) !== 0 }
    case RECORD_BATCH:
      checkBatch(content)
      return { kind: 'rows', length: content.long(0) }
    default:
      throw malformed('a message is of an unknown kind')
  }
}
