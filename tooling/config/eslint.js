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

function forbidImports(files, regex, message) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] } }
}

const oneWayImports = Object.entries(MAY_IMPORT).map(([name, allowed]) =>
  forbidImports(
    [`packages/${name}/src/**`],
    `^@influx-orm/(?!(${allowed.join('|')})(/|$))`,
    'Imports go one way: see docs/architecture.md.',
  ),
)

export default typescript.config(
  { ignores: ['**/dist/', '**/generated/', '**/fixtures/', '**/.turbo/'] },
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
  forbidImports(['apps/**'], '^@influx-orm/.+/internal$', 'Sample apps use the public API only.'),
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
