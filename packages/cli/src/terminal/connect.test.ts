import { expect, test } from 'vitest'
import { clientOptions, targetOptions } from './connect.js'

const env = {
  INFLUX_URL: 'http://a:8086',
  INFLUX_TOKEN: 'secret',
  INFLUX_ORG: 'acme',
  INFLUX_BUCKET: 'plant',
}
const source = clientOptions({}, env)

test('flags win over the environment', () => {
  expect(clientOptions({ database: 'db/rp' }, env)).toEqual({
    ...{ url: 'http://a:8086/', token: 'secret', org: 'acme', database: 'db', retentionPolicy: 'rp' },
  })
  expect(clientOptions({ url: 'http://b?org=other' }, env)).toMatchObject({ org: 'other', bucket: 'plant' })
})

test("a target on the source's server has its settings", () => {
  expect(targetOptions({ toBucket: 'copy' }, env, source)).toEqual({ ...source, bucket: 'copy' })
  const legacy = { url: 'http://a', database: 'db', retentionPolicy: 'rp' }
  expect(targetOptions({ toBucket: 'copy' }, {}, legacy)).toEqual({ url: 'http://a', database: 'copy' })
})

test("another server never gets the source's token", () => {
  expect(targetOptions({ toUrl: 'http://b' }, env, source)).toEqual({ url: 'http://b', bucket: 'plant' })
  expect(targetOptions({ toUrl: 'http://b' }, { ...env, INFLUX_TO_TOKEN: 'own' }, source).token).toBe('own')
})
