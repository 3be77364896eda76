/** Builds the given entry points as ESM and CommonJS, each with its declarations. */
export function library(entry, overrides = {}) {
  return {
    entry,
    format: ['esm', 'cjs'],
    target: 'node20',
    tsconfig: 'tsconfig.build.json',
    dts: true,
    hash: false,
    fixedExtension: true,
    report: false,
    checks: { pluginTimings: false },
    // Jest's CommonJS runtime has no import().
    outputOptions: { dynamicImportInCjs: false },
    ...overrides,
  }
}
