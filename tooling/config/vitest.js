import { fileURLToPath } from 'node:url'

const packages = fileURLToPath(new URL('../../packages', import.meta.url))
const NAME = '(core|mapping|admin|testing|nestjs|cli)'

/** Vitest settings that resolve sibling packages to their source, as tsconfig.source.json does. */
export function tests(overrides = {}) {
  return {
    resolve: {
      alias: [
        { find: new RegExp(`^@influx-orm/${NAME}$`), replacement: `${packages}/$1/src/index.ts` },
        { find: new RegExp(`^@influx-orm/${NAME}/(.+)$`), replacement: `${packages}/$1/src/$2.ts` },
      ],
    },
    test: {
      include: ['src/**/*.test.ts'],
      testTimeout: 60_000,
      hookTimeout: 60_000,
      // Vitest's default leaves one core idle, which on a runner with two is half of them.
      maxWorkers: '100%',
      ...overrides,
    },
  }
}
