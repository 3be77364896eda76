// The one place where the parts of the fake are registered.

import { fluxRoutes } from '../routes/flux/routes.js'
import { managementRoutes, runDueTasks } from '../management/index.js'
import { deleteRoutes } from '../routes/delete.js'
import { influxqlRoutes } from '../routes/influxql.js'
import { setupRoutes } from '../routes/setup.js'
import { sqlRoutes } from '../routes/sql.js'
import { statusRoutes } from '../routes/status.js'
import { writeRoutes } from '../routes/write.js'
import type { Instance } from '../storage/instance.js'
import { enforceRetention } from '../storage/shards.js'
import type { Route } from '../http/route.js'

/** The first route that matches a request handles it. */
export const ROUTES: readonly Route[] = [
  ...statusRoutes,
  ...setupRoutes,
  ...writeRoutes,
  ...fluxRoutes,
  ...deleteRoutes,
  ...influxqlRoutes,
  ...sqlRoutes,
  ...managementRoutes,
]

/** What happens as time passes. The fake has no timers: these run before each request and when its clock is set. */
export const CLOCK_HOOKS: readonly ((instance: Instance) => void)[] = [runDueTasks, enforceRetention]
