import { tests } from '@influx-orm/config/vitest'

export default tests()
