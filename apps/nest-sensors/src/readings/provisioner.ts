import { downsample, InfluxAdmin } from '@influx-orm/admin'
import { InfluxClient } from '@influx-orm/core'
import { Injectable, Logger, type OnModuleInit } from '@nestjs/common'
import { HourlyRepository } from './hourly.repository.js'
import { ReadingsRepository } from './readings.repository.js'
import { SUMMARY_AGGREGATES } from './summary.js'

/** Creates the buckets and the rollup before the first request. A second start changes nothing. */
@Injectable()
export class Provisioner implements OnModuleInit {
  private readonly logger = new Logger(Provisioner.name)

  constructor(
    private readonly client: InfluxClient,
    private readonly readings: ReadingsRepository,
    private readonly hourly: HourlyRepository,
  ) {}

  async onModuleInit(): Promise<void> {
    const { readings, hourly } = this
    const rollup = downsample({
      source: readings.bucket,
      measurement: readings.measurement,
      target: hourly.bucket,
      targetMeasurement: hourly.measurement,
      window: '1h',
      lateness: '10m',
      aggregates: SUMMARY_AGGREGATES,
    })

    const { generation } = await this.client.ping()
    const hasTasks = generation === 2
    if (!hasTasks) this.logger.warn(`InfluxDB ${generation} has no tasks, so there is no hourly rollup.`)

    const plan = await new InfluxAdmin(this.client).apply({
      buckets: [{ name: readings.bucket }, { name: hourly.bucket }],
      tasks: hasTasks ? [rollup] : undefined,
    })
    for (const line of String(plan).split('\n')) this.logger.log(line)
  }
}
