import type { Range } from '@influx-orm/mapping'
import { ApiPropertyOptional } from '@nestjs/swagger'

// These classes describe the query strings. The repository checks their values, and its errors become a 400.

export const MAX_PAGE_SIZE = 1000

export class FilterQuery {
  @ApiPropertyOptional({ description: 'Defaults to every sensor.' })
  sensor?: string

  @ApiPropertyOptional({ description: 'Inclusive. RFC 3339, or a duration from now such as -1h.' })
  start?: string

  @ApiPropertyOptional({ description: 'Exclusive. RFC 3339, or a duration from now.' })
  stop?: string
}

export class PageQuery extends FilterQuery {
  @ApiPropertyOptional({ type: 'integer', default: MAX_PAGE_SIZE, minimum: 1, maximum: MAX_PAGE_SIZE })
  limit?: string

  @ApiPropertyOptional({ description: 'The cursor in the Link header of the page before.' })
  after?: string
}

export class StatsQuery extends FilterQuery {
  @ApiPropertyOptional({ description: 'The length of a window.', default: '1h' })
  every?: string
}

/** An empty parameter, as a form sends it, counts as omitted. */
export function toFilter({ sensor, start, stop }: FilterQuery): { range: Range; where: { sensor?: string } } {
  return { range: { start: start || undefined, stop: stop || undefined }, where: sensor ? { sensor } : {} }
}
