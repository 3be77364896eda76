// What the other @influx-orm packages build on. Not public: it can change in any release.

export * from './checks.js'
export * from './time/duration.js'
export * from './time/instant.js'
export * from './line-protocol/parse-line.js'
export * from './line-protocol/split-lines.js'
