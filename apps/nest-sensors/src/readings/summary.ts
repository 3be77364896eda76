import { Field, Measurement, Tag, Timestamp } from '@influx-orm/mapping'
import { ApiProperty } from '@nestjs/swagger'

/** One sensor's temperatures in one window, which starts at `time`. */
@Measurement('temperature_summary')
export class Summary {
  @ApiProperty() @Timestamp() time!: Date
  @ApiProperty() @Tag() sensor!: string
  @ApiProperty() @Field({ type: 'integer' }) count!: number
  @ApiProperty({ type: Number }) @Field({ type: 'float' }) min!: number | null
  @ApiProperty({ type: Number }) @Field({ type: 'float' }) mean!: number | null
  @ApiProperty({ type: Number }) @Field({ type: 'float' }) max!: number | null
}

/** How a summary is computed, both on request and by the hourly rollup. */
export const SUMMARY_AGGREGATES = {
  count: { count: 'temperature' },
  min: { min: 'temperature' },
  mean: { mean: 'temperature' },
  max: { max: 'temperature' },
} as const
