import { MEASUREMENT, ORIGIN, SHAPES } from '../shapes.js'
import type { Job } from './job.js'

export const EVERYTHING = `SELECT * FROM ${MEASUREMENT}`

/** What `find` asks for with a start and a limit, written by hand. */
export function smallQuery({ shape, points }: Job): string {
  const { tags, fields } = SHAPES[shape]
  const columns = ['time', ...tags, ...Object.keys(fields)].map((name) => `"${name}"`).join(', ')
  return `SELECT ${columns} FROM ${MEASUREMENT} WHERE time >= '${new Date(ORIGIN).toISOString()}' ORDER BY time LIMIT ${points}`
}
