// Importing this module adds the matchers to Jest's global `expect`.

import { ValidationError } from '@influx-orm/core'
import { type InfluxMatchers, matchers } from './matchers.js'

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Jest's types can be extended only here.
  namespace jest {
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Every declaration must name the parameter.
    interface Matchers<R> {
      toHaveSaved: InfluxMatchers['toHaveSaved']
    }
  }
}

const { expect } = globalThis as { expect?: { extend(added: typeof matchers): void } }
if (!expect) {
  throw new ValidationError(
    'There is no global expect. Import @influx-orm/testing/jest in a test or in setupFilesAfterEnv, or call expect.extend(matchers).',
  )
}
expect.extend(matchers)
