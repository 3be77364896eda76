export { toArrowBatches, toArrowTable } from './arrow/read.js'
export { writeArrow, type ArrowWriteOptions } from './arrow/write.js'
