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

test('two retention policies do not land in one bucket of another server', () => {
  const legacy = { url: 'http://a', database: 'db', retentionPolicy: 'weekly' }
  expect(targetOptions({ toUrl: 'http://b' }, {}, legacy).bucket).toBe('db/weekly')
})

test("a target's profile without its file does not mean the source's server", () => {
  expect(() => targetOptions({ toProfile: 'b', toBucket: 'copy' }, env, source)).toThrow('--to-config')
})
