// Compares each public entry point with its committed report. With --update, rewrites the reports.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor'
import { PACKAGES, type Package } from './workspace.js'

const update = process.argv.includes('--update')
const scratch = mkdtempSync(join(tmpdir(), 'api-reports-'))

function isFresh({ name, folder }: Package, entry: string): boolean {
  const declarations = join(folder, 'dist', `${entry}.d.mts`)
  const quiet = { default: { logLevel: ExtractorLogLevel.None } }
  mkdirSync(join(folder, 'api'), { recursive: true })
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: declarations,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [declarations],
          compilerOptions: { module: 'NodeNext', target: 'ESNext', skipLibCheck: true },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: entry,
        reportFolder: join(folder, 'api'),
        reportTempFolder: scratch,
        // A type that is reached but not exported is public all the same. Those of admin are committed as generated.
        includeForgottenExports: name !== '@influx-orm/admin',
      },
      messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
    },
  })
  const { succeeded } = Extractor.invoke(config, {
    localBuild: update,
    printApiReportDiff: true,
    messageCallback: (message) => (message.handled = message.logLevel === ExtractorLogLevel.Info),
  })
  return succeeded
}

const stale = PACKAGES.flatMap((pkg) =>
  pkg.entries.filter((entry) => !isFresh(pkg, entry)).map((entry) => `${pkg.name} (${entry})`),
)
rmSync(scratch, { recursive: true })
if (stale.length > 0) {
  console.error(
    `The public API differs from its report: ${stale.join(', ')}. If that is meant, run: pnpm api:update`,
  )
  process.exitCode = 1
}
