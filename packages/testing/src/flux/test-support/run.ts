import { setUp } from '../../storage/catalog.js'
import { Instance } from '../../storage/instance.js'
import { parsePoints } from '../../storage/parse-points.js'
import { writePoints } from '../../storage/write.js'
import { DEFAULT_LIMITS, type Limits } from '../../limits.js'
import { Script } from '../script.js'

export const POINTS = 'from(bucket: "b") |> range(start: 0, stop: 100)'

/** A fake without HTTP, whose bucket `b` has three points. */
export function fakeWithPoints(limits: Partial<Limits> = {}) {
  const instance = new Instance({ ...DEFAULT_LIMITS, ...limits })
  const { org, bucket, auth } = setUp(instance, { username: 'u', org: 'o', bucket: 'b' })
  writePoints(bucket, parsePoints('m,t=a v=1 10\nm,t=a v=2 20\nm,t=b v=3 30', 1_000_000_000n, 0n), 0n)
  return { instance, orgID: org.id, auth, now: 100_000_000_000n }
}

export async function run(source: string, host = fakeWithPoints()) {
  return (await Script.compile(source)).run(host)
}
