import type { Entry } from '../entries.js'

/** What a file says about one server. */
export interface Profile {
  readonly settings: readonly Entry[]
  /** Their values may be `${env.NAME}`. */
  readonly tags: readonly Entry[]
}
