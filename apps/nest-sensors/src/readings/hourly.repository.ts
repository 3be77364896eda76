import { InfluxClient } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { Injectable } from '@nestjs/common'
import { ReadingsRepository } from './readings.repository.js'
import { Summary } from './summary.js'

/** What the rollup task has written, in a bucket beside that of the readings. */
@Injectable()
export class HourlyRepository extends Repository<Summary> {
  constructor(client: InfluxClient, readings: ReadingsRepository) {
    super(client, Summary, { bucket: `${readings.bucket}_hourly` })
  }
}
