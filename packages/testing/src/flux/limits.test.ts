import { describe, expect, test } from 'vitest'
import { fakeWithPoints, POINTS, run } from './test-support/run.js'

/** Definitions of `x1` to `x<count>`, each made from the one before. */
function chain(first: string, count: number, next: (previous: string) => string) {
  const later = Array.from({ length: count }, (_, index) => `x${index + 1} = ${next(`x${index}`)}`)
  return [`x0 = ${first}`, ...later].join('\n')
}

const rejectionReason = (part: string) => ({ status: 501, message: expect.stringContaining(part) })

describe('a script that would hang or crash the fake is rejected', () => {
  test.each([
    ['brackets', `x = ${'('.repeat(50_000)}1${')'.repeat(50_000)}`, 'levels of nesting'],
    ['a long sum', `x = 1${' +\n1'.repeat(50_000)}`, 'levels of nesting'],
    ['a long chain of calls', `x = f${'()'.repeat(50_000)}`, 'levels of nesting'],
    ['interpolations', `x = ${'"${'.repeat(20_000)}1${'}"'.repeat(20_000)}`, 'levels of nesting'],
    ['its length', `// ${'x'.repeat(2_000_000)}`, 'characters in a script'],
    ['types that double', chain('1', 40, (x) => `{a: ${x}, b: ${x}}`), 'type inference'],
    ['deep types', chain('(v) => [v]', 12, (x) => `(v) => ${x}(v: ${x}(v))`), 'values within values'],
    ['many variables', chain('1', 20_000, (x) => x), 'variables in a script'],
    [
      'a wide record',
      `x = {${Array.from({ length: 30_000 }, (_, index) => `a${index}: 1`).join()}}`,
      'members in a record',
    ],
    [
      'calls that double',
      `${chain('(v) => v + 1', 40, (x) => `(v) => ${x}(v: ${x}(v))`)}\nx40(v: 0)`,
      'calls of',
    ],
    ['strings that double', chain('"ab"', 40, (x) => `${x} + "\${${x}}"`), 'characters in a string'],
    [
      'arrays that double',
      `import "array"\n${chain('[1]', 40, (x) => `array.concat(arr: ${x}, v: ${x})`)}`,
      'elements',
    ],
    [
      'a long string',
      'import "strings"\nx = strings.repeat(v: "a", i: 9000000000000)',
      'characters in a string',
    ],
    [
      'a long pipeline',
      `${chain('(t) => t |> limit(n: 1)', 30, (x) => `(t) => ${x}(t: ${x}(t))`)}\nx30(t: ${POINTS})`,
      'steps in',
    ],
    ['empty windows in storage', `${POINTS} |> aggregateWindow(every: 1ns, fn: mean)`, 'windows in a range'],
    ['empty windows', `${POINTS} |> window(every: 1ns, createEmpty: true)`, 'windows in a range'],
    ['overlapping windows', `${POINTS} |> window(every: 1ns, period: 1h)`, 'tables from one step'],
    [
      'interpolation',
      `import "interpolate"\n${POINTS} |> interpolate.linear(every: 1ns)`,
      'windows in a range',
    ],
  ])('for %s', async (_, source, limit) => {
    await expect(run(source)).rejects.toMatchObject(rejectionReason(limit))
    // The parser has survived.
    expect((await run(POINTS))[0]!.tables).toHaveLength(2)
  })

  test('for nesting, at the limit that the fake was started with', async () => {
    const source = `${POINTS} |> filter(fn: (r) => ((((r._value > 1.0)))))`
    expect((await run(source, fakeWithPoints({ nesting: 20 })))[0]!.tables).toHaveLength(2)
    await expect(run(source, fakeWithPoints({ nesting: 10 }))).rejects.toMatchObject(
      rejectionReason('10 levels'),
    )
  })

  test('for rows that double, at the limit that the fake was started with', async () => {
    const source = `${chain(POINTS, 40, (x) => `union(tables: [${x}, ${x} |> limit(n: 99999999)])`)}\nx40`
    await expect(run(source, fakeWithPoints({ resultRows: 1000 }))).rejects.toMatchObject(
      rejectionReason('1000 rows'),
    )
  })
})

test('nesting is counted for each expression, and not inside strings, comments or regular expressions', async () => {
  const noise = '('.repeat(1500)
  const rows = Array.from({ length: 1500 }, (_, index) => `{n: ${index} + 1}`).join()
  const lines = Array.from({ length: 600 }, (_, index) => `v${index} = 1 + 1`).join('\n')
  const [result] = await run(
    `import "array"\n// ${noise}\ns = "${noise}\\"${noise}" =~ /[${noise}]/\n${lines}\narray.from(rows: [${rows}])`,
  )
  expect(result!.tables[0]!.length).toBe(1500)
})
