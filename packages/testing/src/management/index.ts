import type { Route } from '../server/route.js'
import { bucketRoutes } from './buckets.js'
import { dbrpRoutes } from './dbrps.js'
import { orgRoutes } from './orgs.js'

export const managementRoutes: readonly Route[] = [...orgRoutes, ...bucketRoutes, ...dbrpRoutes]
