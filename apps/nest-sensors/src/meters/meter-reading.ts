import { Field, Measurement, Tag, Timestamp } from '@influx-orm/mapping'
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger'
import { Transform } from 'class-transformer'
import { toMilliseconds } from '../readings/reading.js'

/** What an energy meter showed at one time. */
@Measurement('meter_reading')
export class MeterReading {
  @ApiProperty({ example: 'house' })
  @Tag({ required: true })
  meter!: string

  @ApiProperty({
    example: 1520.5,
    description: 'The running total. It starts from 0 when a meter is replaced.',
  })
  @Field({ required: true })
  kwh!: number

  @ApiPropertyOptional({ description: 'Truncated to milliseconds. Defaults to the time of arrival.' })
  @Transform(toMilliseconds)
  @Timestamp()
  time!: Date
}

/** What a meter used in the month that starts at `time`. */
export class MonthlyUse {
  @ApiProperty() time!: Date
  @ApiProperty({ type: Number }) kwh!: number | null
}
