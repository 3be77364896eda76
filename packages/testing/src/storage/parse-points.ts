import { LineSplitter, LineSyntaxError, parseLine } from '@influx-orm/core/internal/line-protocol'
import { floorDiv, MAX_TIME, MIN_TIME } from '@influx-orm/core/internal/time'
import { ApiError, NotSupported } from '../api-error.js'
import { type Point, type SeriesName, seriesName } from './write.js'

/** The server lists every bad line. The fake caps the length of the message. */
const MAX_MESSAGE_LENGTH = 64 * 1024 * 1024

/** The points of a write's body. `unit` is its precision in nanoseconds. One bad line fails them all. */
export function parsePoints(body: string, unit: bigint, now: bigint): Point[] {
  const splitter = new LineSplitter()
  const known = new Map<string, SeriesName>()
  const defaultTime = floorDiv(now, unit) * unit
  const points: Point[] = []
  let failures = ''
  let isMisfiled = false
  for (const line of splitter.push(body).concat(splitter.end())) {
    try {
      const { measurement, tags, fields, time: written, seriesLength } = parseLine(line)
      const time = written === undefined ? defaultTime : unit === 1n ? written : written * unit
      if (time < MIN_TIME || time > MAX_TIME) {
        throw new LineSyntaxError(line, `time outside range ${String(MIN_TIME)} - ${String(MAX_TIME)}`)
      }
      const text = line.slice(0, seriesLength)
      let series = known.get(text)
      if (!series) {
        isMisfiled ||= /\\[="]/.test(text.split(/(?<!\\),/, 1)[0]!)
        known.set(text, (series = seriesName(measurement, tags)))
      }
      points.push({ series, fields, time })
    } catch (error) {
      if (!(error instanceof LineSyntaxError)) throw error
      failures += `\nunable to parse '${line}': ${error.reason}`
      if (failures.length > MAX_MESSAGE_LENGTH) break
    }
  }
  if (failures !== '') throw new ApiError('invalid', failures.slice(1))
  // The real server acknowledges such a point, and stores it where queries do not look.
  if (isMisfiled) throw new NotSupported('\\= or \\" in a measurement')
  return points
}
