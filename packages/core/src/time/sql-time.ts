import { parseRfc3339, toDate } from './instant.js'

/** Reads a time of InfluxDB 3's SQL, which is in UTC where it names no zone. Other text stays as it is. */
export function decodeTimeText(text: string, as: 'date' | 'nanoseconds'): Date | bigint | string {
  const time = parseRfc3339(`${text}Z`) ?? parseRfc3339(text)
  if (time === undefined) return text
  return as === 'date' ? toDate(time) : time
}
