import { join } from 'node:path'
import { packAll } from './tarballs.js'
import { ROOT } from './workspace.js'

console.log(packAll(join(ROOT, 'tarballs')).join('\n'))
