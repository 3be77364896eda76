export const SECOND = 1_000_000_000n

/** Go's zero time. It rounds times from there, so shards and tasks of a week start on Mondays. */
export const YEAR_ONE = -62_135_596_800n * SECOND
