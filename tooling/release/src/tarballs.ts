import { PACKAGES, run } from './workspace.js'

/** Packs every package into a folder, and returns the tarballs' paths. */
export function packAll(destination: string): string[] {
  return PACKAGES.map(({ folder }) => {
    // They are built already, which is all that their prepack would do.
    const output = run(
      folder,
      'pnpm',
      'pack',
      '--json',
      '--config.ignore-scripts=true',
      '--pack-destination',
      destination,
    )
    return (JSON.parse(output) as { filename: string }).filename
  })
}
