import { tests } from '@influx-orm/config/vitest'

// No test changes a module's state, so the files can share what is loaded.
export default tests({ isolate: false })
