/** A query that does not parse. The whole request gets status 400. */
export class ParseError extends Error {}

/** A statement that fails. Its message goes into `results`, with status 200. */
export class StatementError extends Error {}
