import type { Entry } from '../entries.js'

/** The settings for one server in a config file. */
export interface Profile {
  readonly settings: readonly Entry[]
  /** Their values may be `${env.NAME}`. */
  readonly tags: readonly Entry[]
}
