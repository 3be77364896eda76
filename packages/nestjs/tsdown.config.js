import { library } from '@influx-orm/config/tsdown'

export default library(['src/index.ts', 'src/terminus.ts'])
