import { basename } from 'node:path'
import { type Manifest, ROOT, run } from '../workspace.js'

const NEEDED =
  /^package\/(package\.json|README\.md|CHANGELOG\.md|LICENSE|bin\/[\w-]+\.js|dist\/(internal\/)?[\w-]+\.(d\.)?[cm][jt]s)$/

/** Checks a tarball's files, peers, manifest and types. */
export function inspect(tarball: string): void {
  const name = basename(tarball)
  const files = run(ROOT, 'tar', '-tzf', tarball).trim().split('\n')
  const stray = files.filter((file) => !NEEDED.test(file))
  if (stray.length > 0) throw new Error(`${name} holds files that users do not need: ${stray.join(', ')}`)

  const manifest = JSON.parse(run(ROOT, 'tar', '-xzOf', tarball, 'package/package.json')) as Manifest
  for (const [peer, range] of Object.entries(manifest.peerDependencies ?? {})) {
    if (peer.startsWith('@influx-orm/') && range !== manifest.version)
      throw new Error(`${name} accepts ${peer} ${range}, and must accept only ${manifest.version}.`)
  }
  run(import.meta.dirname, 'pnpm', 'exec', 'publint', '--strict', tarball)
  run(import.meta.dirname, 'pnpm', 'exec', 'attw', tarball)
  console.log(`ok: publint, attw, the peers and the ${files.length} files of ${name}`)
}
