import { tableFromIPC, Type, type Batch, type DataType } from '@uwdata/flechette'
import { excerpt } from '../util/checks.js'
import { InfluxError, messageOf, UnsupportedError } from '../errors.js'
import { readIpcHeader } from './ipc-header.js'
import { malformed, type FlightData } from './messages.js'

/** One column of a record batch. Its values are Arrow's own: nothing has been rounded or converted. */
export type Vector = Batch<unknown> & { readonly type: DataType }

export interface RecordBatch {
  readonly length: number
  readonly names: readonly string[]
  readonly vectors: readonly Vector[]
}

const EXACT = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true }
const IPC_PREFIX_BYTES = 8

/** Frames a message as in an IPC stream, which also aligns its body for typed arrays. */
function toIpc({ header, body }: FlightData, allocate: (length: number) => Buffer): Buffer {
  const padded = Math.ceil(header.length / 8) * 8
  const ipc = allocate(IPC_PREFIX_BYTES + padded + body.length)
  ipc.writeInt32LE(-1, 0)
  ipc.writeInt32LE(padded, 4)
  header.copy(ipc, IPC_PREFIX_BYTES)
  body.copy(ipc, IPC_PREFIX_BYTES + padded)
  return ipc
}

/** Rejects decimals with a negative scale, on which flechette fails without naming the column. */
function checkScales(schema: Buffer): void {
  const isNegative = (type: DataType): boolean =>
    type.typeId === Type.Decimal
      ? type.scale < 0
      : 'children' in type && type.children.some((child) => isNegative(child.type))
  const field = tableFromIPC(schema).schema.fields.find(({ type }) => isNegative(type))
  if (!field) return
  throw new UnsupportedError(
    `The column ${excerpt(field.name)} has a decimal with a negative scale, which cannot be read through Flight. Cast it in the query.`,
  )
}

const fresh = (length: number): Buffer => Buffer.alloc(length)

/** Reads the Arrow messages of one response. */
export class RecordBatchReader {
  #schema: Buffer | undefined
  readonly #dictionaries = new Map<number, Buffer[]>()
  #buffer = fresh(0)

  /** The record batch in a message, if it has one with rows. It is valid only until the next call. */
  read(data: FlightData): RecordBatch | undefined {
    try {
      return data.header.length === 0 ? undefined : this.#read(data)
    } catch (cause) {
      throw cause instanceof InfluxError ? cause : malformed(messageOf(cause).replace(/\.$/, ''), cause)
    }
  }

  #read(data: FlightData): RecordBatch | undefined {
    const header = readIpcHeader(data.header)
    // While a query is slow, the server sends empty batches to keep the connection open.
    if (header.kind === 'rows') return header.length === 0 ? undefined : this.#decode(data, header.length)
    if (header.kind === 'dictionary') {
      const earlier = (header.isDelta && this.#dictionaries.get(header.id)) || []
      this.#dictionaries.set(header.id, [...earlier, toIpc(data, fresh)])
    } else {
      if (this.#schema) throw malformed('a second schema is out of place')
      checkScales((this.#schema = toIpc(data, fresh)))
    }
    return undefined
  }

  #decode(data: FlightData, length: number): RecordBatch {
    if (!this.#schema) throw malformed('rows come before their schema')
    const ipc = toIpc(data, (size) => {
      if (size > this.#buffer.length) this.#buffer = fresh(size + (size >>> 3))
      return this.#buffer.subarray(0, size)
    })
    const table = tableFromIPC([this.#schema, ...[...this.#dictionaries.values()].flat(), ipc], EXACT)
    const vectors = table.children.map((column) => column.data[0] as Vector | undefined)
    if (vectors.some((vector) => vector?.length !== length))
      throw malformed('the columns of a batch differ in length')
    return { length, names: table.names, vectors: vectors as Vector[] }
  }
}
