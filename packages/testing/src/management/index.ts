import type { Route } from '../http/route.js'
import { checks } from './alerts/checks.js'
import { documentRoutes } from './alerts/documents.js'
import { endpoints, rules } from './alerts/notifications.js'
import { bucketRoutes } from './buckets.js'
import { dbrpRoutes } from './dbrps.js'
import { labelRoutes } from './labels.js'
import { orgRoutes } from './orgs.js'
import { secretRoutes } from './secrets.js'
import { runRoutes } from './tasks/runs.js'
import { taskRoutes } from './tasks/tasks.js'
import { tokenRoutes } from './tokens.js'
import { userRoutes } from './users.js'

export { runDueTasks } from './tasks/scheduler.js'

export const managementRoutes: readonly Route[] = [
  ...orgRoutes,
  ...secretRoutes,
  ...userRoutes,
  ...tokenRoutes,
  ...bucketRoutes,
  ...dbrpRoutes,
  ...labelRoutes,
  ...taskRoutes,
  ...runRoutes,
  ...[checks, endpoints, rules].flatMap(documentRoutes),
]
