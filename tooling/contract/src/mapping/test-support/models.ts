import { Field, Measurement, Tag, Timestamp } from '@influx-orm/mapping'

/** The model of the recorded `climate` measurement. */
@Measurement('climate')
export class Climate {
  @Tag() site!: string
  @Tag() room?: string
  @Field() temp?: number
  @Field({ type: 'integer' }) humidity?: number
  @Field() ok?: boolean
  @Field() note?: string
  @Timestamp() time!: Date
}

export const at = (minute: number) => new Date(Date.UTC(2024, 2, 10, 0, minute))
