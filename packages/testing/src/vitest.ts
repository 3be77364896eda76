// Importing this module adds the matchers to Vitest's `expect`.

import { expect } from 'vitest'
import { type InfluxMatchers, matchers } from './entities/matchers.js'

declare module 'vitest' {
  interface Assertion {
    toHaveSaved: InfluxMatchers['toHaveSaved']
  }
}

expect.extend(matchers)
