// Applies the changesets, and pins each package to the new version of its siblings.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { manifestOf, PACKAGES, ROOT, run } from './workspace.js'

function setSiblingPeers(range: (version: string) => string): void {
  for (const { folder } of PACKAGES) {
    const manifest = manifestOf(folder)
    const { version, peerDependencies: peers = {} } = manifest
    for (const { name } of PACKAGES) if (name in peers) peers[name] = range(version)
    writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`)
  }
}

// Changesets makes a major release whenever a peer leaves its range, which an exact one always does.
setSiblingPeers(() => '*')
try {
  console.log(run(ROOT, 'pnpm', 'exec', 'changeset', 'version'))
} finally {
  setSiblingPeers((version) => version)
}
