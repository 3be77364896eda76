import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { inspect } from 'node:util'
import { afterAll, describe, expect, it } from 'vitest'
import { InfluxClient, ValidationError } from '../index.js'
import { serve } from '../test-support/server.js'
import { optionsFromEnv } from './from-env.js'
import { optionsFromFile } from './from-file.js'
import { optionsFromUrl } from './from-url.js'

const url = 'http://localhost:8086/'
const SECRET = 'hunter22=='
const folder = mkdtempSync(join(tmpdir(), 'influx-orm-'))
afterAll(() => rmSync(folder, { recursive: true }))

let files = 0
function file(content: string | Buffer) {
  const path = join(folder, String(files++))
  writeFileSync(path, content)
  return path
}

function expectRejection(call: () => unknown, message: string) {
  expect(call).toThrow(ValidationError)
  expect(call).toThrow(message)
  expect(call).toThrow(expect.toSatisfy((error) => !inspect(error).includes('hunter22')))
}

describe('the constructor', () => {
  it.each<[object, string]>([
    [{ buckets: 'b' }, 'Unknown key "buckets" in the client\'s options. Did you mean "bucket"?'],
    [{ url: undefined }, 'url must be a string'],
    [{ url: 'localhost:8086' }, 'starts with http://'],
    [{ url: `http://u:${SECRET}@localhost` }, 'fromUrl'],
    [{ token: `${SECRET}\n` }, 'stray line break'],
    [{ bucket: 'b', database: 'd' }, 'exclude each other'],
    [{ retentionPolicy: 'week' }, 'needs a database'],
    [{ password: SECRET }, 'needs a username'],
    [{ precision: 'h' }, 'ns, us, ms, s'],
    [{ timeout: { reed: 1 } }, 'Did you mean "read"?'],
    [{ timeout: -1 }, 'timeout must be'],
    [{ retry: { exponentialBase: 0.5 } }, 'at least 1'],
    [{ defaultTags: { drive: 'E:\\' } }, 'defaultTags.drive'],
    [{ headers: { 'a b': 'c' } }, 'not a header name'],
    [{ logger: {} }, 'info, warn'],
  ])('rejects %o', (options, message) => {
    expectRejection(() => new InfluxClient({ url, ...options }), message)
  })
})

describe('fromEnv', () => {
  it('reads the INFLUX_ variables, trimmed, and ignores empty ones', () => {
    const env = {
      INFLUX_HOST: url,
      INFLUX_URL: '',
      INFLUX_TOKEN: `${SECRET}\n`,
      INFLUX_ORG: 'acme',
      INFLUX_BUCKET: 'b',
      INFLUX_DATABASE: 'd',
      INFLUX_USERNAME: 'u',
    }
    expect(optionsFromEnv(env)).toEqual({ url, token: SECRET, org: 'acme', bucket: 'b' })
  })

  it("reads the Python client's", () => {
    const env = {
      INFLUXDB_V2_URL: url,
      INFLUXDB_V2_ORG: 'acme',
      INFLUXDB_V2_TOKEN: SECRET,
      INFLUXDB_V2_TIMEOUT: '6000',
      INFLUXDB_V2_VERIFY_SSL: 'False',
      INFLUXDB_V2_SSL_CA_CERT: file('authority'),
      INFLUXDB_V2_TAG_DATA_CENTER: 'Oslo',
      INFLUX_BUCKET: 'b',
    }
    expect(optionsFromEnv(env)).toEqual({
      url,
      org: 'acme',
      token: SECRET,
      bucket: 'b',
      timeout: { connect: 6000, read: 6000, write: 6000 },
      tls: { verify: false, ca: Buffer.from('authority') },
      defaultTags: { data_center: 'Oslo' },
    })
  })

  it("does not give one server another's token", () => {
    expect(
      optionsFromEnv({ INFLUX_URL: url, INFLUXDB_V2_URL: 'http://other', INFLUXDB_V2_TOKEN: SECRET }),
    ).toEqual({ url })
  })

  it('lets overrides win, also over the options that they exclude, and ignores those that are undefined', () => {
    const env = { INFLUX_TOKEN: SECRET, INFLUX_ORG: 'acme', INFLUX_BUCKET: 'b', INFLUXDB_V2_TAG_A: '1' }
    expect(
      optionsFromEnv(env, { url, org: undefined, database: 'd', username: 'u', defaultTags: { b: '2' } }),
    ).toEqual({
      url,
      org: 'acme',
      database: 'd',
      username: 'u',
      defaultTags: { a: '1', b: '2' },
    })
  })

  it.each<[any, string]>([
    [{}, 'Set INFLUX_URL'],
    [{ INFLUX_HOST: 'localhost:8086' }, 'INFLUX_HOST must be a URL'],
    [{ INFLUX_URL: url, INFLUXDB_V2_TIMEOUT: 'soon' }, 'INFLUXDB_V2_TIMEOUT must be'],
    [{ INFLUX_URL: url, INFLUXDB_V2_VERIFY_SSL: 'maybe' }, 'must be true or false'],
    [{ INFLUX_URL: url, INFLUXDB_V2_SSL_CA_CERT: join(folder, 'absent') }, 'there is no such file'],
    [{ INFLUX_URL: url, INFLUXDB_V2_CERT_KEY_FILE: `-----BEGIN ${SECRET}` }, 'must be the path'],
    [null, 'env must be an object'],
  ])('rejects invalid variables (%#)', (env, message) => {
    expectRejection(() => InfluxClient.fromEnv(env), message)
  })
})

describe('fromUrl', () => {
  it("reads the Java client's parameters, with ms, s and m", () => {
    const query = `org=a%20b&bucket=b&token=${SECRET}&readTimeout=5s&writeTimeout=2M&connectTimeout=250&logLevel=BASIC&precision=MS&consistency=QUORUM&clientType=app`
    expect(optionsFromUrl(`${url}influx?${query}`)).toEqual({
      url: `${url}influx`,
      org: 'a b',
      bucket: 'b',
      token: SECRET,
      timeout: { read: 5000, write: 120_000, connect: 250 },
      logLevel: 'basic',
      precision: 'ms',
      consistency: 'quorum',
      userAgent: 'app',
    })
  })

  it('reads a username and password', () => {
    expect(optionsFromUrl(new URL('http://me:p%40ss@[::1]:8086?database=d'))).toEqual({
      url: 'http://[::1]:8086/',
      username: 'me',
      password: 'p@ss',
      database: 'd',
    })
  })

  it.each([
    [`${url}?token=${SECRET}&readTimeot=5s`, 'Did you mean "readTimeout"?'],
    [`${url}?readTimeout=fast`, 'readTimeout in the connection string must be'],
    [`${url}?ssl_ca_cert=ca.pem`, 'unknown parameter'],
    [`${url}?token=${SECRET}#x`, '%23'],
    [`http://u:${SECRET}%zz@localhost`, '%25'],
    [`localhost?token=${SECRET}`, 'http://'],
  ])('rejects %s', (text, message) => {
    expectRejection(() => InfluxClient.fromUrl(text), message)
  })
})

describe('fromFile', () => {
  const env = { DATA_CENTER: 'Oslo' }
  const expected = {
    url,
    org: 'Müller & Co',
    token: SECRET,
    timeout: { connect: 6000, read: 6000, write: 6000 },
    defaultTags: { room: 'Hall #2', center: 'Oslo' },
  }
  const FILES = {
    ini: `; settings\n[influx2]\nurl=${url}  # local\norg: Müller & Co\nTOKEN = ${SECRET}\ntimeout=6000\nprofilers=query, operator\n\n[tags]\nRoom = Hall #2\ncenter = \${env.DATA_CENTER}\nrack = \${env.UNSET}\n`,
    TOML: `[tool]\nlist = [\n  "a",\n]\n[influx2] # ours\n  url = "${url}"\n  org = "M\\u00fcller & Co"\n  token = '${SECRET}' # secret\n  timeout = 6_000 # ms\n[tags]\n  room = "Hall #2"\n  center = "\${env.DATA_CENTER}"\n`,
    JSON: JSON.stringify(
      {
        url,
        org: 'Müller & Co',
        token: SECRET,
        timeout: 6000,
        profilers: [],
        tags: { room: 'Hall #2', center: '${env.DATA_CENTER}' },
      },
      null,
      2,
    ),
    properties: `# settings\ninflux2.url=${url.replaceAll(':', '\\:')}\ninflux2.org : Müller \\\n    & Co\ninflux2.token ${SECRET}\ninflux2.readTimeout=6s\ninflux2.writeTimeout=6000\ninflux2.connectTimeout=6000ms\ninflux2.tags.room = Hall #2\ninflux2.tags.center = \${env.DATA_CENTER}\n`,
  }
  const SAVED: Record<string, (text: string) => string | Buffer> = {
    'UTF-8': (text) => text,
    'CRLF and a byte-order mark': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
    'UTF-16': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  }

  describe.each(Object.entries(FILES))('reads %s', (_, text) => {
    it.each(Object.entries(SAVED))('saved as %s', (_name, save) => {
      expect(optionsFromFile(file(save(text)), { env })).toEqual(expected)
    })
  })

  it('reads Latin-1 in properties, where Java defines it, and does not guess elsewhere', () => {
    expect(optionsFromFile(file(Buffer.from(FILES.properties, 'latin1')), { env })).toEqual(expected)
    expectRejection(() => optionsFromFile(file(Buffer.from(FILES.ini, 'latin1'))), 'line 4, is not UTF-8')
    expectRejection(
      () => optionsFromFile(file(Buffer.from('influx2.org=\xb5\xf3\xb8\xcb', 'latin1'))),
      'is not UTF-8',
    )
  })

  const profile = (name: string, active: boolean) =>
    `[${name}]\n  url = "http://${name.replaceAll('"', '')}"\n  token = "${SECRET}"\n  org = "acme"\n${active ? '  active = true\n' : ''}`

  it("reads the influx CLI's active profile, its only one, or a named one", () => {
    const path = file(
      `${profile('default', false)}${profile('"eu.cloud"', true)}# \n# [us-west]\n#   url = "x"\n`,
    )
    expect(optionsFromFile(path)).toEqual({ url: 'http://eu.cloud/', token: SECRET, org: 'acme' })
    expect(optionsFromFile(pathToFileURL(path), { profile: 'default' }).url).toBe('http://default/')
    expect(optionsFromFile(file(profile('only', false))).url).toBe('http://only/')
    expectRejection(() => optionsFromFile(path, { profile: 'defualt' }), 'Did you mean "default"?')
  })

  it("reads the Python client's basic authentication and certificates", () => {
    const pem = file('both')
    expect(
      optionsFromFile(
        file(
          `[influx2]\nurl=${url}\ntoken=me:a:100%%\nauth_basic=True\ncert_file=${pem}\nconnection_pool_maxsize=3`,
        ),
      ),
    ).toEqual({
      url,
      username: 'me',
      password: 'a:100%',
      poolSize: 3,
      tls: { cert: Buffer.from('both'), key: Buffer.from('both') },
    })
  })

  it.each([
    ['', 'has no [influx2] section'],
    [`[influx2]\ntoken=${SECRET}`, 'has no url'],
    [`[influx2]\nurl=${url}\nhunter22`, 'Line 3 of'],
    [`[influx2]\nurl=${url}\ntoken="${SECRET}`, 'quotation marks'],
    ['// ours\n{}', 'not valid JSON'],
    [`{\n"token": "${SECRET}",\n}`, 'not valid JSON at line 3'],
    [`{"url": "${url}", "token": ["${SECRET}"]}`, 'must be a string'],
    [profile('a', false) + profile('b', false), 'profile option: a, b'],
    [profile('a', true) + profile('b', true), 'exactly one active'],
    [`influx2.url=${url}\ninflux2.tags.v=\${version}`, 'Java system property'],
    ['x'.repeat(5 * 2 ** 20), 'over 4 MiB'],
  ])('rejects a wrong file (%#)', (content, message) => {
    expectRejection(() => InfluxClient.fromFile(file(content)), message)
  })

  it('rejects a path that is not a readable file', () => {
    expectRejection(() => InfluxClient.fromFile(folder), 'it is a folder')
    expectRejection(() => InfluxClient.fromFile(0 as never), 'path must be a string')
  })
})

it('gives clients that work', async () => {
  const server = await serve()
  const overrides = { bucket: 'b', proxy: false } as const
  for (const client of [
    InfluxClient.fromEnv({ INFLUX_URL: server.url, INFLUX_TOKEN: SECRET }, overrides),
    InfluxClient.fromUrl(`${server.url}?token=${SECRET}`, overrides),
    InfluxClient.fromFile(file(`[influx2]\nurl=${server.url}\ntoken=${SECRET}`), overrides),
  ]) {
    await client.write('m v=1 1')
    await client.close()
  }
  expect(server.requests.map(({ headers }) => headers.authorization)).toEqual(
    Array(3).fill(`Token ${SECRET}`),
  )
})
