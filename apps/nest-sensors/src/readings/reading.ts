import { Field, Measurement, Tag, Timestamp } from '@influx-orm/mapping'
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger'
import { Transform, type TransformFnParams } from 'class-transformer'

export const MAX_SENSOR_LENGTH = 200

/** Many clients send microseconds, which `create` would reject for a `Date` rather than round. */
export function toMilliseconds({ value }: TransformFnParams): unknown {
  return typeof value === 'string' ? value.replace(/(\.\d{3})\d+/, '$1') : value
}

/** One class is the stored model, the validator of the request body and the OpenAPI schema. */
@Measurement('reading')
export class Reading {
  @ApiProperty({ example: 'kitchen', maxLength: MAX_SENSOR_LENGTH })
  @Tag({ required: true })
  sensor!: string

  @ApiProperty({ example: 21.5 })
  @Field({ required: true })
  temperature!: number

  @ApiPropertyOptional({ example: 40 })
  @Field()
  humidity?: number

  @ApiPropertyOptional({ description: 'Truncated to milliseconds. Defaults to the time of arrival.' })
  @Transform(toMilliseconds)
  @Timestamp()
  time!: Date
}
