import { parseRfc3339, toDate } from './instant.js'

/** Parses a time from InfluxDB 3's SQL, as UTC if it has no zone. Other text is returned unchanged. */
export function decodeTimeText(text: string, as: 'date' | 'nanoseconds'): Date | bigint | string {
  const time = parseRfc3339(`${text}Z`) ?? parseRfc3339(text)
  if (time === undefined) return text
  return as === 'date' ? toDate(time) : time
}
