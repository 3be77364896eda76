import { Body, Controller, Get, Post, Query, Res } from '@nestjs/common'
import {
  ApiBadRequestResponse,
  ApiBody,
  ApiCreatedResponse,
  ApiOkResponse,
  ApiServiceUnavailableResponse,
} from '@nestjs/swagger'
import type { Response } from 'express'
import { HourlyRepository } from './hourly.repository.js'
import { ParseReadingsPipe } from './parse-readings.pipe.js'
import { FilterQuery, MAX_PAGE_SIZE, PageQuery, StatsQuery, toFilter } from './queries.js'
import { Reading } from './reading.js'
import { ReadingsRepository } from './readings.repository.js'
import { Summary } from './summary.js'

@Controller('readings')
@ApiBadRequestResponse({ description: 'The message names what is wrong. Nothing was stored.' })
@ApiServiceUnavailableResponse({ description: 'The database is unavailable.' })
export class ReadingsController {
  constructor(
    private readonly readings: ReadingsRepository,
    private readonly rollups: HourlyRepository,
  ) {}

  @Post()
  @ApiBody({ type: [Reading] })
  @ApiCreatedResponse({ description: 'The database has stored them all.', example: { stored: 1 } })
  async add(@Body(ParseReadingsPipe) readings: Reading[]): Promise<{ stored: number }> {
    await this.readings.save(readings)
    return { stored: readings.length }
  }

  @Get()
  @ApiOkResponse({
    type: [Reading],
    description: 'One page, oldest first.',
    headers: { Link: { description: 'The next page, if there is one.', schema: { type: 'string' } } },
  })
  async list(@Query() query: PageQuery, @Res({ passthrough: true }) response: Response): Promise<Reading[]> {
    const limit = Math.min(Number(query.limit || MAX_PAGE_SIZE), MAX_PAGE_SIZE)
    const { items, next } = await this.readings.page({
      ...toFilter(query),
      limit,
      after: query.after || undefined,
    })
    if (next) {
      const search = new URLSearchParams(Object.entries(query))
      search.set('after', next)
      response.links({ next: `/readings?${search.toString()}` })
    }
    return items
  }

  @Get('latest')
  @ApiOkResponse({ type: [Reading], description: "Each sensor's newest reading." })
  latest(@Query() query: FilterQuery): Promise<Reading[]> {
    return this.readings.latest(toFilter(query))
  }

  @Get('stats')
  @ApiOkResponse({ type: [Summary], description: 'Temperatures by window and sensor, from the readings.' })
  stats(@Query() query: StatsQuery): Promise<Summary[]> {
    return this.readings.summarize(toFilter(query), query.every || '1h')
  }

  @Get('hourly')
  @ApiOkResponse({ type: [Summary], description: 'The same for finished hours, as the rollup stored them.' })
  hourly(@Query() query: FilterQuery): Promise<Summary[]> {
    return this.rollups.find(toFilter(query))
  }
}
