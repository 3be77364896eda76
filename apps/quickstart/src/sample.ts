import { cpus, freemem, hostname, totalmem } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import { Field, Measurement, Tag, Timestamp, type Input } from '@influx-orm/mapping'

@Measurement('machine')
export class Sample {
  @Tag() host!: string
  @Field() cpuPercent!: number
  @Field({ type: 'integer' }) usedMegabytes!: number
  @Timestamp() time!: Date
}

function cpuTimes(): { idle: number; total: number } {
  const all = cpus().map(({ times }) => times)
  return {
    idle: all.reduce((sum, times) => sum + times.idle, 0),
    total: all.reduce((sum, { user, nice, sys, idle, irq }) => sum + user + nice + sys + idle + irq, 0),
  }
}

/** Measures this machine `count` times, each over `milliseconds`. */
export async function* sampleMachine(count: number, milliseconds: number): AsyncGenerator<Input<Sample>> {
  for (let taken = 0; taken < count; taken++) {
    const before = cpuTimes()
    await sleep(milliseconds)
    const after = cpuTimes()
    const idleShare =
      after.total > before.total ? (after.idle - before.idle) / (after.total - before.total) : 1
    yield {
      host: hostname(),
      cpuPercent: Math.round(1000 * (1 - idleShare)) / 10,
      usedMegabytes: Math.round((totalmem() - freemem()) / 1e6),
      time: new Date(),
    }
  }
}
