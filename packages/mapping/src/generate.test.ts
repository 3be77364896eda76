import { afterEach, expect, test, vi } from 'vitest'

afterEach(() => {
  vi.unstubAllGlobals()
  vi.resetModules()
})

const ODD = '"]; throw 1; //\u2028${x}\\'

function forbidden(): never {
  throw new EvalError('Code generation from strings disallowed for this context')
}

test.each(['allowed', 'forbidden'])(
  'any property name stays data where generating code is %s',
  async (mode) => {
    const { assemblerOf } = await import('./hydration/assembler.js')
    const { lineOf } = await import('./test-support/offline.js')
    const { defineMeasurement, field, timestamp } = await import('./index.js')
    if (mode === 'forbidden') vi.stubGlobal('Function', forbidden)

    const Model = defineMeasurement('m', { [ODD]: field('float', { name: 'v' }), time: timestamp() })
    expect(lineOf(Model, { [ODD]: 1.5, time: new Date(1000) })).toBe('m v=1.5 1000000000')

    const instances = { create: () => ({ preset: 1 }), Class: undefined, preset: new Set(['preset']) }
    const slot = (index: number, otherwise?: unknown) => ({
      index,
      otherwise,
      read: (cell: unknown) => `read ${cell}`,
    })
    const build = assemblerOf(instances, [ODD, 'shared', 'absent', 'preset'])([
      slot(1),
      slot(-1, 'tag'),
      slot(0),
      slot(0),
    ])
    expect(build([null, 7])).toStrictEqual({ [ODD]: 'read 7', shared: 'tag', preset: undefined })
  },
)
