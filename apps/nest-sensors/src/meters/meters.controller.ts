import { Repository } from '@influx-orm/mapping'
import { InjectRepository } from '@influx-orm/nestjs'
import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common'
import { ApiBody, ApiOkResponse, ApiPropertyOptional } from '@nestjs/swagger'
import { MeterReading, MonthlyUse } from './meter-reading.js'

class MonthlyQuery {
  @ApiPropertyOptional({ description: 'Inclusive. RFC 3339, or a duration from now.', default: '-1y' })
  start?: string

  @ApiPropertyOptional({ description: 'Exclusive. RFC 3339, or a duration from now.' })
  stop?: string

  @ApiPropertyOptional({
    description: 'The time zone in which months start.',
    example: 'Europe/Berlin',
    default: 'UTC',
  })
  timeZone?: string
}

@Controller('meters')
export class MetersController {
  constructor(@InjectRepository(MeterReading) private readonly readings: Repository<MeterReading>) {}

  @Post('readings')
  @ApiBody({ type: MeterReading })
  async add(@Body() body: unknown): Promise<void> {
    await this.readings.save(this.readings.create(body))
  }

  @Get(':meter/monthly')
  @ApiOkResponse({ type: [MonthlyUse], description: 'The consumption in each calendar month, oldest first.' })
  monthly(@Param('meter') meter: string, @Query() query: MonthlyQuery): Promise<MonthlyUse[]> {
    return this.readings.aggregate({
      range: { start: query.start || '-1y', stop: query.stop || undefined },
      // The first increase in the range is measured from the last reading before the range.
      lookback: '1mo',
      where: { meter },
      every: '1mo',
      timeZone: query.timeZone || 'UTC',
      select: { kwh: { increase: 'kwh' } },
    })
  }
}
