import { unsupported } from './errors.js'

/** Limits that keep a script from hanging the fake or exhausting its memory. */
export const LIMITS = {
  scriptLength: 2_000_000,
  variables: 1_000,
  members: 1_000,
  typeDepth: 100,
  nesting: 1_000,
  typeSteps: 5_000_000,
  calls: 5_000_000,
  steps: 2_000,
  valueLength: 16_000_000,
  tables: 1_000_000,
  windows: 3_000_000,
  tableCells: 50_000_000,
  cells: 500_000_000,
} as const

const UNITS: Readonly<Record<keyof typeof LIMITS, string>> = {
  scriptLength: 'characters in a script',
  variables: 'variables in a script',
  members: 'members in a record',
  typeDepth: 'levels of values within values',
  nesting: 'levels of nesting',
  typeSteps: 'steps of type inference',
  calls: 'calls of functions that the script defines',
  steps: 'steps in the pipelines of a script',
  valueLength: 'characters in a string or elements in an array',
  tables: 'tables from one step',
  windows: 'windows in a range',
  tableCells: 'cells from one step',
  cells: 'cells and characters in all steps together',
}

export function checkLimit(limit: keyof typeof LIMITS, amount: number): void {
  if (amount > LIMITS[limit])
    throw unsupported(`more than ${LIMITS[limit].toLocaleString('en-US')} ${UNITS[limit]}`)
}
