import { defineMeasurement, field, tag, timestamp, type Entity } from '@influx-orm/mapping'

export const START = Date.UTC(2024, 0, 1)
export const HOUR = 3_600_000

const usage = field('integer')
const METRIC_FIELDS = {
  usage_user: usage,
  usage_system: usage,
  usage_idle: usage,
  usage_nice: usage,
  usage_iowait: usage,
  usage_irq: usage,
  usage_softirq: usage,
  usage_steal: usage,
  usage_guest: usage,
  usage_guest_nice: usage,
}
export const METRICS = Object.keys(METRIC_FIELDS) as (keyof typeof METRIC_FIELDS)[]

/** The shape of the Time Series Benchmark Suite's devops case: ten tags, and ten percentages. */
export const Cpu = defineMeasurement('cpu', {
  hostname: tag(),
  region: tag(),
  datacenter: tag(),
  rack: tag(),
  os: tag(),
  arch: tag(),
  team: tag(),
  service: tag(),
  service_version: tag(),
  service_environment: tag(),
  ...METRIC_FIELDS,
  time: timestamp(),
})

export const Meter = defineMeasurement('meter', {
  site: tag(),
  id: tag(),
  kwh: field('float', { optional: true }),
  watts: field('float', { optional: true }),
  time: timestamp(),
})

/** The same numbers from 0 to 1 in every run (Lehmer's generator). */
function randomNumbers(): () => number {
  let state = 1
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647
}

/** 100 hosts every 10 seconds for 12 hours. Each metric is a random walk. */
export function* cpuReadings(): Generator<Entity<typeof Cpu>> {
  const random = randomNumbers()
  const hosts = Array.from({ length: 100 }, (_, n) => ({
    tags: {
      hostname: `host_${n}`,
      region: `region_${n % 9}`,
      datacenter: `region_${n % 9}${'abc'[n % 3]!}`,
      rack: String((n * 7) % 100),
      os: `os_${n % 3}`,
      arch: n % 2 ? 'x64' : 'x86',
      team: `team_${n % 4}`,
      service: String(n % 20),
      service_version: String(n % 2),
      service_environment: ['production', 'staging', 'test'][n % 3]!,
    },
    levels: METRICS.map(() => random() * 100),
  }))
  for (let time = START; time < START + 12 * HOUR; time += 10_000) {
    for (const host of hosts) {
      host.levels = host.levels.map((level) => Math.min(100, Math.max(0, level + random() * 4 - 2)))
      const metrics = Object.fromEntries(
        METRICS.map((name, index) => [name, Math.round(host.levels[index]!)]),
      )
      yield { ...host.tags, ...metrics, time: new Date(time) } as Entity<typeof Cpu>
    }
  }
}

/** 100 meters at 10 sites, every 6 minutes, 2,000,000 readings in all. Each counter is reset now and then. */
export function* meterReadings(): Generator<Entity<typeof Meter>> {
  const random = randomNumbers()
  const totals = new Array<number>(100).fill(0)
  for (let step = 0; step < 20_000; step++) {
    for (let n = 0; n < totals.length; n++) {
      const watts = Math.floor(random() * 4000) / 4
      totals[n] = (random() < 0.0002 ? 0 : totals[n]!) + watts
      yield {
        site: `site_${n % 10}`,
        id: `meter_${n}`,
        kwh: totals[n]!,
        watts,
        time: new Date(START + step * 360_000),
      }
    }
  }
}
