import { toDuration } from '@influx-orm/core/internal/time'
import { describe, invalid } from '@influx-orm/core/internal/util'

export const HOUR = 3600
export const DAY = 24 * HOUR

const UNITS = { d: DAY, h: HOUR, m: 60, s: 1 }

/** Converts a duration to whole seconds. Throws if it is shorter than `least` seconds. */
export function toSeconds(duration: unknown, path: string, least = 0): number {
  const { months, nanoseconds } = toDuration(duration, path)
  if (months !== 0)
    throw invalid(path, 'cannot be in months or years, whose length varies. Use days: "365d".')
  if (nanoseconds % 1_000_000_000n !== 0n) {
    throw invalid(path, `must be whole seconds, got ${describe(duration)}.`)
  }
  const seconds = Number(nanoseconds / 1_000_000_000n)
  if (seconds >= least) return seconds
  throw invalid(path, `must be at least ${formatSeconds(least)}, got ${describe(duration)}.`)
}

/** Such as `30d` or `1h30m`. With `largest: 'h'`, days are written as hours. */
export function formatSeconds(seconds: number, largest: 'd' | 'h' = 'd'): string {
  let rest = Math.abs(seconds)
  let text = ''
  for (const [unit, size] of Object.entries(UNITS)) {
    if (size > UNITS[largest] || rest < size) continue
    text += `${Math.floor(rest / size)}${unit}`
    rest %= size
  }
  return (seconds < 0 ? '-' : '') + (text || '0s')
}

/** Normalizes an interval to whole seconds or whole months. */
export function toInterval(duration: unknown, path: string): string {
  const { months, nanoseconds } = toDuration(duration, path)
  return months > 0 && nanoseconds === 0n ? `${months}mo` : formatSeconds(toSeconds(duration, path, 1))
}
