import { library } from '@influx-orm/config/tsdown'

const config = library(['src/index.ts', 'src/arrow.ts', 'src/internal/*.ts'])

// Left to itself, the bundler cuts what Flight shares with the rest into chunks that require each other in a circle.
const SHARED = /core[\\/]src[\\/](?!flight[\\/]|arrow[\\/.]|index\.|internal[\\/])(?!.*\.d\.ts$)/
config.outputOptions.codeSplitting = { groups: [{ name: 'client', test: SHARED }] }

export default config
