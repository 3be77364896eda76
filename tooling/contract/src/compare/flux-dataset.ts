import type { Random } from './random.js'

export const SITES = ['berlin', 'oslo', 'são paulo', 'x']
export const ROOMS = ['hall 2', 'lab', 'x']
export const WORDS = ['open', 'shut', 'a,b', 'Ünï "c"', ' 12', '7', '']

const MINUTE = 60_000
/** The days from here hold a change of New York's clocks and the end of a shard. */
const START = Date.parse('2024-03-09T18:00:00Z')

function line(random: Random, series: string, milliseconds: number): string {
  const all = [
    // Eighths add up exactly, so a threshold never hangs on rounding.
    `f=${random.int(-80, 240) / 8}`,
    `i=${random.int(-3, 12)}i`,
    `u=${random.int(0, 9)}u`,
    `s=${JSON.stringify(random.pick(WORDS))}`,
    `b=${String(random.chance(0.6))}`,
  ]
  const fields = all.filter(() => random.chance(0.75))
  const time = BigInt(milliseconds) * 1_000_000n + BigInt(random.chance(0.1) ? random.int(1, 999_999_999) : 0)
  return `${series} ${(fields.length > 0 ? fields : all).join()} ${time}`
}

/**
 * `m` has many short series with gaps, missing fields and missing tags; `dense` has more points than fit one of the
 * server's buffers; `slow` spans years, and reaches back before 1970.
 */
export function dataset(random: Random): string {
  const lines: string[] = []
  const escape = (text: string): string => text.replaceAll(' ', '\\ ')
  for (const site of SITES) {
    for (const room of [...ROOMS, undefined]) {
      if (random.chance(0.1)) continue
      const series = `m,site=${escape(site)}${room ? `,room=${escape(room)}` : ''}`
      for (let left = random.int(1, 16); left > 0; left--) {
        lines.push(line(random, series, START + random.int(0, 72) * 30 * MINUTE))
      }
    }
  }
  for (let index = 0; index < 1700; index++)
    lines.push(line(random, 'dense,site=oslo', START + index * MINUTE))
  for (const site of ['berlin', 'x']) {
    for (let left = 14; left > 0; left--) {
      const day = left > 2 ? random.int(-440, 0) : random.int(-19_800, -19_785)
      lines.push(line(random, `slow,site=${site}`, START + day * 1440 * MINUTE))
    }
  }
  return lines.join('\n')
}
