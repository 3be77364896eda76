// What the other @influx-orm packages build on. Not public: it can change in any release.

export type { ModelDescription } from './model/description.js'
export { descriptionOf } from './model/model.js'
