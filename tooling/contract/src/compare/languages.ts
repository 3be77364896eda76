import { flux } from './flux.js'
import { influxql } from './influxql.js'
import type { Language } from './language.js'

export const LANGUAGES: Readonly<Record<string, Language>> = { flux, influxql }
