import { OURS } from '../comparisons.js'
import { medianOf, type Result } from './statistics.js'

const WIDTH = 760
const LEFT = 170
const LONGEST_BAR = 500
const ROW = 20

/** Draws each comparison's median times as bars. Each comparison has its own scale. */
export function drawChart(results: readonly Result[]): string {
  const parts: string[] = []
  let y = 6
  for (const { comparison, runs } of results) {
    parts.push(`<text x="12" y="${(y += ROW + 6) - 4}" font-weight="bold">${comparison.title}</text>`)
    const times = Array.from(runs, ([label, measured]) => ({ label, time: medianOf(measured, 'time') }))
    const slowest = Math.max(...times.map(({ time }) => time))
    for (const { label, time } of times) {
      const length = Math.round((time / slowest) * LONGEST_BAR)
      const colour = label.startsWith(OURS) ? '#0969da' : label.endsWith(' only') ? '#d0d7de' : '#8c959f'
      parts.push(
        `<text x="${LEFT - 8}" y="${y + 14}" text-anchor="end">${label}</text>`,
        `<rect x="${LEFT}" y="${y + 3}" width="${length}" height="14" fill="${colour}"/>`,
        `<text x="${LEFT + length + 6}" y="${y + 14}">${Math.round(time).toLocaleString('en')} ms</text>`,
      )
      y += ROW
    }
  }
  const size = `width="${WIDTH}" height="${y + 12}"`
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#1f2328" role="img">`,
    '<title>Median times. Shorter is faster.</title>',
    `<rect ${size} fill="#fff"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n')
}
