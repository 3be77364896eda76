// Importing this module adds the matchers to Vitest's `expect`.

import { expect } from 'vitest'
import { type InfluxMatchers, matchers } from './matchers.js'

declare module 'vitest' {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- as Vitest declares it
  interface Matchers<T> {
    toHaveSaved: InfluxMatchers['toHaveSaved']
  }
}

expect.extend(matchers)
