import js from '@eslint/js'
import typescript from 'typescript-eslint'

/** The packages that each package may import. */
const MAY_IMPORT = {
  core: [],
  mapping: ['core'],
  admin: ['core'],
  testing: ['core', 'mapping'],
  nestjs: ['core', 'mapping'],
  cli: ['core', 'mapping'],
}

/** The entry points under `core/internal` that each package may import. */
const MAY_IMPORT_INTERNAL = {
  core: [],
  mapping: ['util', 'time', 'client', 'line-protocol', 'query'],
  admin: ['util', 'time', 'client', 'http', 'flux-text', 'query'],
  testing: ['util', 'time', 'line-protocol', 'flux-text'],
  nestjs: ['util', 'time'],
  cli: ['util', 'time', 'client', 'http', 'line-protocol', 'query'],
}

function forbidImports(files, regex, message) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] } }
}

const oneWayImports = Object.entries(MAY_IMPORT).map(([name, allowed]) =>
  forbidImports(
    [`packages/${name}/src/**`],
    `^@influx-orm/(?!(${allowed.join('|')})(/|$))|/core/internal/(?!(${MAY_IMPORT_INTERNAL[name].join('|')})$)`,
    'Imports go one way: see docs/architecture.md.',
  ),
)

/** The folders of each package, lowest first. A folder runs only code of those before it. */
const LAYERS = {
  core: 'util time values bytes line-protocol config http result template csv flux influxql flight sql schema write arrow',
  mapping: 'model decorators query encoding hydration plain aggregation dialects engine repository',
  admin: 'generated api resources provision',
  testing: 'go storage http faults flux influxql management routes server entities',
  nestjs: 'injection module',
  cli: 'points bucket copy import pull terminal',
}

const oneWayFolders = Object.entries(LAYERS).flatMap(([name, order]) => {
  const folders = order.split(' ')
  return folders.slice(0, -1).map((folder, index) => {
    const regex = `^(\\.\\./)+(${folders.slice(index + 1).join('|')})/`
    const message = `${folder} lies below that folder: see LAYERS in tooling/config.`
    return {
      files: [`packages/${name}/src/${folder}/**`],
      ignores: ['**/*.test.ts'],
      rules: {
        '@typescript-eslint/no-restricted-imports': [
          'error',
          { patterns: [{ regex, message, allowTypeImports: true }] },
        ],
      },
    }
  })
})

export default typescript.config(
  { ignores: ['**/dist/', '**/generated/', '**/fixtures/', '**/.turbo/', 'api-docs/'] },
  js.configs.recommended,
  { files: ['**/*.{js,cjs,mjs}'], rules: { 'no-undef': 'off' } },
  {
    files: ['**/*.{ts,mts,cts}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-duplicate-imports': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      // With noUncheckedIndexedAccess, `!` marks an index that the loop around it has bounded.
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  ...oneWayImports,
  ...oneWayFolders,
  forbidImports(['apps/**'], '^@influx-orm/.+/internal(/|$)', 'Sample apps use the public API only.'),
  {
    // Tests need no annotations, and pass wrong values on purpose.
    files: ['**/*.{test,test-d,spec}.ts', '**/test-support/**'],
    rules: Object.fromEntries(
      [
        'explicit-module-boundary-types',
        'no-explicit-any',
        'no-extraneous-class',
        'no-unsafe-argument',
        'no-unsafe-assignment',
        'no-unsafe-call',
        'no-unsafe-class-instance-assignment',
        'no-unsafe-member-access',
        'no-unsafe-return',
        'require-await',
        'restrict-plus-operands',
        'restrict-template-expressions',
      ].map((rule) => [`@typescript-eslint/${rule}`, 'off']),
    ),
  },
)
