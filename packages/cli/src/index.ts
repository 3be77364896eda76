export { copy, type CopyResult } from './copy/copy.js'
export type { Count } from './copy/compare.js'
export type { BadPoint, CopyOptions, CopyProgress, FileTarget, Transform } from './copy/options.js'
export { CopyError, ImportError } from './errors.js'
export { importFile, previewFile, type ImportResult, type Preview } from './import/import-file.js'
export type {
  BadRow,
  ImportOptions,
  ImportProgress,
  ImportSource,
  ImportSourceOptions,
} from './import/options.js'
export type { ColumnPlan, Format, ImportPlan } from './import/reader.js'
export type { DateFormat } from './import/values/time-column.js'
export { pull, type PullOptions, type PullResult } from './pull/pull.js'
