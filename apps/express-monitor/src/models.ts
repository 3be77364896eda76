import { Field, Measurement, Tag, Timestamp } from '@influx-orm/mapping'

/** Tags have few values, since each combination is a series. Values that a caller controls are fields. */
@Measurement('http_request')
export class HttpRequest {
  @Tag() host!: string
  @Tag() method!: string
  /** The pattern, such as `/assets/:file`. */
  @Tag() route!: string
  @Field({ type: 'integer', required: true }) status!: number
  @Field({ required: true }) durationMs!: number
  @Field() path!: string
  @Field() userAgent?: string
  /** When the response ended. */
  @Timestamp() time!: Date
}

@Measurement('machine_sample')
export class MachineSample {
  @Tag() host!: string
  @Field() cpuPercent!: number
  @Field() memoryPercent!: number
  /** The longest event loop delay since the previous sample. */
  @Field() loopDelayMs!: number
  @Timestamp() time!: Date
}
