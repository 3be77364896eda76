import type { InfluxClient } from '@influx-orm/core'
import { recordingText } from '../../support/files.js'
import { call, type RealServer } from '../../support/real-servers.js'
import type { Target } from '../../support/targets.js'

/** The recorded data set. InfluxDB 1 has no unsigned fields. */
export function dataset(...servers: RealServer[]): string {
  const text = recordingText('dataset.lp')
  return servers.some(({ generation }) => generation === 1)
    ? text.replace(/^edge,kind=uint .*\n/gm, '')
    : text
}

/** The server's own responses for every field's type and every value, untouched by the code under test. */
export async function dump({ url, token }: RealServer, { bucket }: InfluxClient): Promise<string> {
  const query = new URLSearchParams({
    db: bucket!,
    epoch: 'ns',
    q: 'SHOW FIELD KEYS; SELECT * FROM /./ GROUP BY *',
  })
  const response = await fetch(`${url}/query?${query.toString()}`, {
    headers: token ? { authorization: `Token ${token}` } : {},
  })
  return response.text()
}

/** Makes InfluxQL read `other` under the name of the client's bucket, so that only Flux reaches that. */
export async function misleadInfluxQl(
  target: Target,
  client: InfluxClient,
  other: InfluxClient,
): Promise<void> {
  const { buckets } = await call<{ buckets: { id: string; orgID: string }[] }>(
    target,
    'GET',
    `/api/v2/buckets?name=${other.bucket!}`,
  )
  const { id: bucketID, orgID } = buckets[0]!
  await call(target, 'POST', '/api/v2/dbrps', {
    orgID,
    bucketID,
    database: client.bucket,
    retention_policy: 'autogen',
    default: true,
  })
}
