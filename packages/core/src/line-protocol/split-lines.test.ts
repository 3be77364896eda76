import { describe, expect, it } from 'vitest'
import { MAX_LINE_LENGTH } from './parse-line.js'
import { LineSplitter } from './split-lines.js'

function split(text: string, lenient: boolean, size: number) {
  const splitter = new LineSplitter({ lenient })
  const lines = []
  for (let start = 0; start < text.length; start += size) {
    lines.push(...splitter.push(text.slice(start, start + size)))
  }
  return [...lines, ...splitter.end()]
}

function expectLines(text: string, lenient: boolean, lines: string[]) {
  for (let size = 1; size <= text.length; size++) expect(split(text, lenient, size)).toEqual(lines)
}

describe('LineSplitter', () => {
  it.each([
    ['m v=1\n\n  \n# note\n m v=2\n', ['m v=1', 'm v=2']],
    ['m s="a\n\n# b\r\n" 1\nm v=2', ['m s="a\n\n# b\r\n" 1', 'm v=2']],
    ['m s="a\\"\nb",t="\\\\"\nm v=2', ['m s="a\\"\nb",t="\\\\"', 'm v=2']],
    ['m,t="x "k=1\nm v=2', ['m,t="x "k=1', 'm v=2']],
    ['m s="a\nb"', ['m s="a\nb"']],
  ])('cuts %j alike in both modes, in pieces of any size', (text, lines) => {
    expectLines(text, false, lines)
    expectLines(text, true, lines)
  })

  it.each([
    ['\uFEFFm v=1 \r\n\r\n\tm v=2\r', ['\uFEFFm v=1 \r', '\r', 'm v=2\r'], ['m v=1', 'm v=2']],
    ['m s="a\nm v=2\n', ['m s="a\nm v=2'], ['m s="a', 'm v=2']],
    ['m s="a\nm s="b"\nm v=3', ['m s="a\nm s="b"\nm v=3'], ['m s="a', 'm s="b"', 'm v=3']],
    ['m s="a\nm s="b\nm v=3', ['m s="a\nm s="b', 'm v=3'], ['m s="a', 'm s="b', 'm v=3']],
    ['# say a="\nm v=2', [], ['m v=2']],
    ['m,t=a\\\nm v=2', ['m,t=a\\\nm v=2'], ['m,t=a\\', 'm v=2']],
  ])('cuts %j as the server does, unless lenient', (text, strict, lenient) => {
    expectLines(text, false, strict)
    expectLines(text, true, lenient)
  })

  it('gives up an open string at the limit, without waiting for the end', () => {
    const good = `m v=1${'0'.repeat(2 ** 20)}`
    const splitter = new LineSplitter({ lenient: true })
    const lines = splitter.push('m s="open\n')
    for (let count = 0; count < 17; count++) lines.push(...splitter.push(`${good}\n`))
    expect(lines.map((line) => line.length)).toEqual([9, ...Array<number>(17).fill(good.length)])
  })

  it.each([true, false])('cuts a line past the limit short, and goes on (lenient: %s)', (lenient) => {
    const lines = split(`${'x'.repeat(MAX_LINE_LENGTH + 5000)}\nm v=1`, lenient, 65_536)
    expect(lines.map((line) => line.length)).toEqual([MAX_LINE_LENGTH + 1, 5])
  })
})
