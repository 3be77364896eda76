// Importing this module adds the matchers to Vitest's `expect`.

import { expect } from 'vitest'
import { type InfluxMatchers, matchers } from './matchers.js'

declare module 'vitest' {
  // The type parameters differ between Vitest's versions. All have defaults, so they can be left out.
  interface Matchers {
    toHaveSaved: InfluxMatchers['toHaveSaved']
  }
}

expect.extend(matchers)
