// Where windows start, found by watching a clock tick, with none of the product's code.
import { DAY, HOUR, MINUTE } from './generate.js'

/** Every boundary and clock change in the tests is on a multiple of this. */
const TICK = 10 * MINUTE

export function milliseconds(text = '0m'): number {
  return parseInt(text) * { m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY }[text.at(-1)!]!
}

const clocks = new Map<string, { format: Intl.DateTimeFormat; readings: Map<number, number> }>()

function clockReading(time: number, timeZone: string | undefined): number {
  if (!timeZone) return time
  const style = { timeZone, dateStyle: 'short', timeStyle: 'medium' } as const
  const clock = clocks.get(timeZone) ?? {
    format: new Intl.DateTimeFormat('sv-SE', style),
    readings: new Map(),
  }
  clocks.set(timeZone, clock)
  if (!clock.readings.has(time))
    clock.readings.set(time, Date.parse(`${clock.format.format(time).replace(' ', 'T')}Z`))
  return clock.readings.get(time)
}

/** Returns the function that gives the start of a time's window. */
export function windowsOf({ every, offset, timeZone }: any): (time: number) => number {
  if (!every) return () => 0
  const months = every.endsWith('mo') ? parseInt(every) : every === '1y' ? 12 : 0
  const isBoundary = (reading: number) => {
    const shifted = reading - milliseconds(offset)
    if (!months) return shifted % milliseconds(every) === 0
    const date = new Date(shifted)
    return shifted % DAY === 0 && date.getUTCDate() === 1 && date.getUTCMonth() % months === 0
  }
  const startsWindow = (time: number) => {
    const [reading, before] = [clockReading(time, timeZone), clockReading(time - TICK, timeZone)]
    for (let skipped = before + TICK; skipped < reading; skipped += TICK) if (isBoundary(skipped)) return true
    if (!isBoundary(reading)) return false
    // A window of days starts only the first time that the clock shows its boundary.
    const isRepeated = [HOUR / 2, HOUR].some((ago) => clockReading(time - ago, timeZone) === reading)
    return !isRepeated || (!months && milliseconds(every) < DAY)
  }
  const known = new Map<number, number>()
  return (time) => {
    const passed: number[] = []
    let tick = Math.floor(time / TICK) * TICK
    for (; !known.has(tick) && !startsWindow(tick); tick -= TICK) passed.push(tick)
    const start = known.get(tick) ?? tick
    for (const each of [...passed, tick]) known.set(each, start)
    return start
  }
}
