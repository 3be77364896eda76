// Not public. A client's connection, settings and bucket names.

export { internalsOf, type ClientInternals } from '../client.js'
export { bucketOf, databaseOf, defaultBucket, splitBucket } from '../config/buckets.js'
export { optionsFromEnv } from '../config/from-env.js'
export { optionsFromFile } from '../config/from-file.js'
export { optionsFromUrl } from '../config/from-url.js'
export type { Connection } from '../connection.js'
