import { InfluxClient } from '@influx-orm/core'
import { Repository, type Filter } from '@influx-orm/mapping'
import { Injectable } from '@nestjs/common'
import { Reading } from './reading.js'
import { SUMMARY_AGGREGATES, type Summary } from './summary.js'

@Injectable()
export class ReadingsRepository extends Repository<Reading> {
  constructor(client: InfluxClient) {
    super(client, Reading)
  }

  /** A summary for each sensor and window that has readings. */
  summarize(filter: Filter<Reading>, every: string): Promise<Summary[]> {
    return this.aggregate({ ...filter, every, groupBy: ['sensor'], select: SUMMARY_AGGREGATES })
  }
}
