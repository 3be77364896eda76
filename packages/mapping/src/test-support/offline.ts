import { InfluxClient } from '@influx-orm/core'
import { LineBuffer } from '@influx-orm/core/internal/line-protocol'
import { entityEncoder } from '../encoding/encoder.js'
import { descriptionOf } from '../model/model.js'

/** A client for tests that must fail, or finish, before anything is sent. */
export const client = new InfluxClient({
  url: 'http://127.0.0.1:8086',
  bucket: 'plant',
  dispatcher: {
    dispatch() {
      throw new Error('This test must send nothing.')
    },
  },
  retry: { maxRetries: 0 },
})

/** The line that saving an entity would send. */
export function lineOf(model: unknown, entity: unknown): string {
  const description = descriptionOf(model)
  const out = new LineBuffer()
  entityEncoder(description, description.measurement)({ precision: 'ns', defaultTags: undefined })(
    entity,
    out,
  )
  return out.bytes.toString('utf8', 0, out.length)
}
