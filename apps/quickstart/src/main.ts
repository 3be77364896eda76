import { hostname } from 'node:os'
import { InfluxClient, InfluxError } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { FakeInflux } from '@influx-orm/testing'
import { Sample, sampleMachine } from './sample.js'

async function run(client: InfluxClient): Promise<void> {
  const samples = new Repository(client, Sample)
  const thisRun = { range: { start: new Date() }, where: { host: hostname() } }

  console.log('Sampling this machine for two seconds…')
  await samples.save(sampleMachine(8, 250))

  console.table(await samples.find({ ...thisRun, order: 'desc', limit: 5 }))
  console.table(
    await samples.aggregate({
      ...thisRun,
      groupBy: ['host'],
      select: {
        samples: { count: 'cpuPercent' },
        peakCpu: { max: 'cpuPercent' },
        peakMegabytes: { max: 'usedMegabytes' },
      },
    }),
  )
}

const fake = process.env.INFLUX_URL ? undefined : await FakeInflux.start()
try {
  await using client = fake?.client() ?? InfluxClient.fromEnv()
  console.log(
    fake
      ? 'Using the embedded fake. Set INFLUX_URL for a real server.'
      : `Using the InfluxDB at ${client.url}.`,
  )
  await run(client)
} catch (error) {
  if (!(error instanceof InfluxError)) throw error
  console.error(error.message)
  process.exitCode = 1
} finally {
  await fake?.close()
}
