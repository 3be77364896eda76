import { unsupported } from '../errors.js'
import type { Value } from '../language/values.js'
import { AGGREGATES } from './aggregates.js'
import { ARRAY, BASICS, DICT, TYPES } from './collections.js'
import { COLUMNS } from './columns.js'
import { CONVERSIONS } from './conversions.js'
import { CSV } from './csv.js'
import { CLOCK, DATE, SYSTEM, TIMEZONE } from './date.js'
import type { Definition, Definitions } from './define.js'
import { DISPLAY } from './display.js'
import { EXPERIMENTAL, EXPERIMENTAL_AGGREGATE } from './experimental.js'
import { GROUPS } from './groups.js'
import { HISTOGRAMS } from './histograms.js'
import { INTERPOLATE } from './interpolate.js'
import { JOIN_PACKAGE } from './join-package.js'
import { JOIN } from './join.js'
import { MAPS } from './map.js'
import { MATH } from './math.js'
import { ORDER } from './order.js'
import { REGEXP } from './regexp.js'
import { ROWS } from './rows.js'
import { SCHEMA } from './schema.js'
import { SELECTORS } from './selectors.js'
import { SOURCES } from './sources.js'
import { STRINGS } from './strings.js'
import { SUCCESSIVE } from './successive.js'
import { TO } from './to.js'
import { WINDOWS } from './windows.js'

/** The part of Flux's standard library that the fake supports, by package path. `universe` needs no import. */
export const PACKAGES: Readonly<Record<string, Definitions>> = {
  universe: {
    ...SOURCES,
    to: TO,
    ...ROWS,
    ...ORDER,
    ...GROUPS,
    join: JOIN,
    ...WINDOWS,
    ...AGGREGATES,
    ...HISTOGRAMS,
    ...SELECTORS,
    ...MAPS,
    ...COLUMNS,
    ...SUCCESSIVE,
    ...CONVERSIONS,
    display: DISPLAY,
    ...CLOCK,
    ...BASICS,
  },
  array: ARRAY,
  csv: CSV,
  date: DATE,
  dict: DICT,
  experimental: EXPERIMENTAL,
  'experimental/aggregate': EXPERIMENTAL_AGGREGATE,
  'influxdata/influxdb/schema': SCHEMA,
  'influxdata/influxdb/v1': SCHEMA,
  interpolate: INTERPOLATE,
  join: JOIN_PACKAGE,
  math: MATH,
  regexp: REGEXP,
  strings: STRINGS,
  system: SYSTEM,
  timezone: TIMEZONE,
  types: TYPES,
}

export function findDefinition(path: string, name: string): Definition | undefined {
  const members = Object.hasOwn(PACKAGES, path) ? PACKAGES[path]! : {}
  return Object.hasOwn(members, name) ? members[name] : undefined
}

export function libraryValue(path: string, name: string): Value {
  const definition = findDefinition(path, name)
  if (definition) return definition.value
  throw unsupported(
    path === 'universe' ? `the Flux function ${name}()` : `${name} of the Flux package "${path}"`,
  )
}
