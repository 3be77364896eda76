import { generateKeyPairSync, sign } from 'node:crypto'

// Node can read certificates but not issue them, so this writes the few DER structures of one.

function der(tag: number, ...parts: Buffer[]) {
  const body = Buffer.concat(parts)
  const size = body.length
  const length = size < 128 ? [size] : size < 256 ? [0x81, size] : [0x82, size >> 8, size & 0xff]
  return Buffer.concat([Buffer.from([tag, ...length]), body])
}

const hex = (digits: string) => Buffer.from(digits, 'hex')
const sequence = (...parts: Buffer[]) => der(0x30, ...parts)
const oid = (digits: string) => der(0x06, hex(digits))
const ECDSA_WITH_SHA256 = sequence(oid('2a8648ce3d040302'))
const commonName = (name: string) =>
  sequence(der(0x31, sequence(oid('550403'), der(0x0c, Buffer.from(name)))))
const IS_AUTHORITY = sequence(oid('551d13'), der(0x04, sequence(der(0x01, hex('ff')))))

function alternativeName(host: string) {
  const name = /^[\d.]+$/.test(host)
    ? der(0x87, Buffer.from(host.split('.').map(Number)))
    : der(0x82, Buffer.from(host))
  return sequence(oid('551d11'), der(0x04, sequence(name)))
}

export interface Identity {
  name: string
  cert: string
  key: string
}

/** A certificate for a host, signed by the issuer. Without one, it is an authority's own. */
export function issue(name: string, issuer?: Identity): Identity {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' })
  const key = privateKey.export({ type: 'pkcs8', format: 'pem' }).toString()
  const content = sequence(
    der(0xa0, der(0x02, hex('02'))),
    der(0x02, hex('01')),
    ECDSA_WITH_SHA256,
    commonName(issuer?.name ?? name),
    sequence(der(0x17, Buffer.from('200101000000Z')), der(0x18, Buffer.from('99991231235959Z'))),
    commonName(name),
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(issuer ? alternativeName(name) : IS_AUTHORITY)),
  )
  const signature = der(0x03, hex('00'), sign('sha256', content, issuer?.key ?? key))
  const text = sequence(content, ECDSA_WITH_SHA256, signature)
    .toString('base64')
    .replace(/.{1,64}/g, '$&\n')
  return { name, key, cert: `-----BEGIN CERTIFICATE-----\n${text}-----END CERTIFICATE-----\n` }
}
