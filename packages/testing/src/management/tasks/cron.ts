import { ApiError, NotSupported } from '../../api-error.js'

const DAY = 86_400
/** The real scheduler's last year is 2099. */
const END = Date.UTC(2100, 0) / 1000

const MACROS: Readonly<Record<string, string>> = {
  '@yearly': '0 0 1 1 *',
  '@annually': '0 0 1 1 *',
  '@monthly': '0 0 1 * *',
  '@weekly': '0 0 * * 0',
  '@daily': '0 0 * * *',
  '@midnight': '0 0 * * *',
  '@hourly': '0 * * * *',
}

interface Field {
  readonly min: number
  readonly max: number
  /** From `min` on. */
  readonly names?: readonly string[]
}

const FIELDS: readonly Field[] = [
  { min: 0, max: 59 },
  { min: 0, max: 59 },
  { min: 0, max: 23 },
  { min: 1, max: 31 },
  { min: 1, max: 12, names: 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ') },
  { min: 0, max: 6, names: 'sun mon tue wed thu fri sat'.split(' ') },
  { min: 1970, max: 2099 },
]

function invalidCron(expression: string): ApiError {
  return new ApiError('invalid', `invalid options: cron invalid: cannot parse ${JSON.stringify(expression)}`)
}

/** The values that one field allows, in ascending order. */
function valuesOf(text: string, { min, max, names = [] }: Field, expression: string): number[] {
  const number = (word: string): number => (names.includes(word) ? min + names.indexOf(word) : Number(word))
  const values = new Set<number>()
  for (const part of text.toLowerCase().split(',')) {
    const [match, first, last, step] = /^(?:\*|(\w+)(?:-(\w+))?)(?:\/(\d+))?$/.exec(part) ?? []
    const from = first === undefined ? min : number(first)
    const to = last === undefined ? (first === undefined || step ? max : from) : number(last)
    const stride = Number(step ?? 1)
    if (max === 6 && to === 7) throw new NotSupported('7 for Sunday in a cron expression: write 0')
    if (!match || !(min <= from && from <= to && to <= max) || stride < 1) throw invalidCron(expression)
    for (let value = from; value <= to; value += stride) values.add(value)
  }
  return [...values].sort((a, b) => a - b)
}

/**
 * Parses five fields, or six with seconds, or seven with seconds and years. Returns a function from a time to the
 * next scheduled time, in seconds since 1970. Written here to match InfluxDB's scheduler, in which, unlike in Unix
 * cron, a day must match both the day-of-month and the day-of-week field.
 */
export function parseCron(expression: string): (after: number) => number | undefined {
  const text = expression.trim()
  if (text.startsWith('@every')) throw new NotSupported('"@every" as a cron expression: use the every option')
  const words = (Object.hasOwn(MACROS, text) ? MACROS[text]! : text).split(/\s+/)
  if (words.length === 5) words.unshift('0')
  if (words.length === 6) words.push('*')
  if (words.length !== 7) throw invalidCron(expression)
  const [seconds, minutes, hours, ...calendar] = FIELDS.map((field, index) =>
    valuesOf(words[index]!, field, expression),
  ) as [number[], number[], number[], ...number[][]]

  return (after) => {
    for (let day = Math.floor(after / DAY) * DAY; day < END; day += DAY) {
      const date = new Date(day * 1000)
      const parts = [date.getUTCDate(), date.getUTCMonth() + 1, date.getUTCDay(), date.getUTCFullYear()]
      if (!parts.every((part, index) => calendar[index]!.includes(part))) continue
      for (const hour of hours) {
        for (const minute of minutes) {
          const start = day + hour * 3600 + minute * 60
          const second = start + 59 > after ? seconds.find((offset) => start + offset > after) : undefined
          if (second !== undefined) return start + second
        }
      }
    }
    return undefined
  }
}
