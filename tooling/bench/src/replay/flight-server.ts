// A process that responds to every Flight DoGet with the same rows, laid out as InfluxDB 3.10 sends them.
import { createServer } from 'node:http2'
import type { AddressInfo } from 'node:net'
import { float64, int64, tableFromArrays, tableToIPC, timestamp, TimeUnit, utf8 } from '@uwdata/flechette'
import { samples, SHAPES, type Shape } from '../shapes.js'
import type { Load } from '../servers.js'

const BATCH_ROWS = 8192
const FIELD_TYPES = { float: float64(), integer: int64(), string: utf8() }

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)]
}

function flightData(header: Uint8Array, body: Uint8Array): Buffer {
  const field = (id: number, bytes: Uint8Array): Uint8Array[] => [
    Buffer.from([...varint(id * 8 + 2), ...varint(bytes.length)]),
    bytes,
  ]
  const message = Buffer.concat([Buffer.alloc(5), ...field(2, header), ...field(1000, body)])
  message.writeUInt32BE(message.length - 5, 1)
  return message
}

/** The schema and the one batch of an IPC stream, which ends with a mark of 8 bytes. */
function split(ipc: Buffer): [schema: Buffer, batch: Buffer] {
  const batch = 8 + ipc.readInt32LE(4)
  const body = batch + 8 + ipc.readInt32LE(batch + 4)
  return [
    flightData(ipc.subarray(8, batch), Buffer.alloc(0)),
    flightData(ipc.subarray(batch + 8, body), ipc.subarray(body, -8)),
  ]
}

function response({ shape, points }: Load): Buffer {
  const { tags, fields }: Shape = SHAPES[shape]
  const types = {
    ...Object.fromEntries(Object.entries(fields).map(([name, kind]) => [name, FIELD_TYPES[kind]])),
    ...Object.fromEntries(tags.map((name) => [name, utf8()])),
    // The library would round a time that it converts, so it gets integers and is told their type afterwards.
    time: int64(),
  }
  const all = samples(SHAPES[shape], points)
  const messages = []
  for (let start = 0; start < points; start += BATCH_ROWS) {
    const rows = all.slice(start, start + BATCH_ROWS)
    const columns = Object.keys(types).map(
      (name) =>
        [name, rows.map((row) => (name === 'time' ? BigInt(+row.time) * 1_000_000n : row[name]))] as const,
    )
    const table = tableFromArrays(Object.fromEntries(columns), { types })
    for (const field of table.schema.fields) {
      const role =
        field.name === 'time'
          ? 'timestamp'
          : tags.includes(field.name)
            ? 'tag'
            : `field::${fields[field.name]!}`
      if (field.name === 'time') field.type = timestamp(TimeUnit.NANOSECOND)
      field.metadata = new Map([['iox::column::type', `iox::column_type::${role}`]])
    }
    messages.push(...split(Buffer.from(tableToIPC(table, { format: 'stream' })!)).slice(start === 0 ? 0 : 1))
  }
  return Buffer.concat(messages)
}

const body = response(JSON.parse(process.argv[2]!) as Load)
const server = createServer({ maxSessionMemory: 1024 }).on('stream', (stream) => {
  stream.respond({ ':status': 200, 'content-type': 'application/grpc' }, { waitForTrailers: true })
  stream.on('wantTrailers', () => stream.sendTrailers({ 'grpc-status': 0 }))
  stream.resume().end(body)
})
server.listen(0, '127.0.0.1', () =>
  process.send!(`http://127.0.0.1:${(server.address() as AddressInfo).port}`),
)
process.on('disconnect', () => process.exit())
