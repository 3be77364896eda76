import { tests } from '@influx-orm/config/vitest'

/** It checks that the Flux parser is not loaded yet, so it needs a process of its own. */
const FRESH = ['src/flux/script.test.ts']

export default {
  test: {
    projects: [
      tests({ name: 'shared', exclude: FRESH, isolate: false }),
      tests({ name: 'fresh', include: FRESH }),
    ],
  },
}
