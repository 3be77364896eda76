function withFraction(amount: bigint, digits: number): string {
  const text = String(amount).padStart(digits + 1, '0')
  return `${text.slice(0, -digits)}.${text.slice(-digits)}`.replace(/\.?0*$/, '')
}

/** As Go's `time.Duration.String`: `168h0m0s`, `1.5ms`. */
export function formatGoDuration(nanoseconds: bigint): string {
  if (nanoseconds < 0n) return `-${formatGoDuration(-nanoseconds)}`
  if (nanoseconds === 0n) return '0s'
  if (nanoseconds < 1_000n) return `${String(nanoseconds)}ns`
  if (nanoseconds < 1_000_000n) return `${withFraction(nanoseconds, 3)}µs`
  if (nanoseconds < 1_000_000_000n) return `${withFraction(nanoseconds, 6)}ms`
  const minutes = Number(nanoseconds / 60_000_000_000n)
  const seconds = `${withFraction(nanoseconds % 60_000_000_000n, 9)}s`
  if (minutes < 60) return minutes === 0 ? seconds : `${minutes}m${seconds}`
  return `${Math.floor(minutes / 60)}h${minutes % 60}m${seconds}`
}
