/** Three points that between them lack each column. The first is before 1970. */
export const POINTS = [
  'm g=1e21 -1500',
  'm,s=a f=1,i=2i,u=18446744073709551615u,b=true,t="x" 1700000000123456789',
  'm,s=é f=-1.5,i=-9007199254740993i,u=3u,b=false,t="\uFEFFa long string, with \\"😀\\"" 1720000001000000000',
]

const SELECTS = {
  'stored types': 'time, s, f, i, u, b, t, g',
  timestamps: `arrow_cast(time, 'Timestamp(Second, None)') a, arrow_cast(time, 'Timestamp(Millisecond, None)') b,
    arrow_cast(time, 'Timestamp(Microsecond, Some("UTC"))') c, tz(time, 'Europe/London') d, tz(time, 'America/St_Johns') e,
    arrow_cast(time, 'Timestamp(Nanosecond, Some("+05:30"))') f, arrow_cast(400000000000, 'Timestamp(Second, None)') g,
    cast(time as text) h`,
  'dates and times of day': `cast(time as date) a, arrow_cast(time, 'Date64') b, cast(time as time) c,
    arrow_cast(cast(time as time), 'Time32(Second)') d, arrow_cast(cast(time as time), 'Time64(Microsecond)') e,
    cast(cast(-800000 as int) as date) f`,
  'durations and intervals': `time - timestamp '2023-01-01' a, time - time b, arrow_cast(i % 1000 * 10, 'Duration(Second)') c,
    interval '1 year 2 months 3 days 4 hours 5 minutes 6.5 seconds' d, interval '0 days' e, interval '-90 minutes -0.5 seconds' f,
    arrow_cast('-14 months', 'Interval(YearMonth)') g, arrow_cast('1 day 61.5 seconds', 'Interval(DayTime)') h`,
  integers: `cast(i % 100 as tinyint) a, cast(i % 100 as int) b, arrow_cast(u % 100, 'UInt16') c, cast(time as bigint) d,
    9007199254740991 e, 9007199254740992 f, -9007199254740991 g, -9007199254740992 h, -9223372036854775807 - 1 j, 0 k`,
  'floats and decimals': `cast(f as decimal(10, 2)) a, cast(i as decimal(38, 0)) b, cast(f / 100 as decimal(60, 3)) c,
    cast(f / 10 as real) d, arrow_cast(f / 10, 'Float16') e, f * 1e16 g, f / 0 h, -0.0 j, cast(f * 1e13 as real) k,
    cast('NaN' as double) l, cast(g as decimal(38, 0)) n`,
  'strings and bytes': `cast(t as bytea) a, arrow_cast(t, 'Utf8View') b, arrow_cast(t, 'LargeUtf8') c,
    arrow_cast(cast(t as bytea), 'BinaryView') d, arrow_cast(cast(t as bytea), 'LargeBinary') e, null f, '' g,
    arrow_cast(cast('ab' as bytea), 'FixedSizeBinary(2)') h, arrow_cast(i, 'Dictionary(Int8, Int64)') j`,
  lists: `[f, null] a, arrow_cast([i, 2], 'FixedSizeList(2, Int64)') b, arrow_cast([u], 'LargeList(UInt64)') c,
    [[time], []] d, string_to_array(t, ' ') e`,
  structs: `named_struct('x', i, '__proto__', time, 'z', [t], 'w', named_struct('s', s, 'nan', f / 0)) a`,
  maps: `map(['k', 'l'], [1, null]) a, map(['k'], [[1.5]]) b`,
}

/** Between them they return every type that InfluxDB 3's JSON can hold. */
export const QUERIES: Record<string, string> = {
  ...Object.fromEntries(
    Object.entries(SELECTS).map(([name, columns]) => [
      name,
      `SELECT ${columns.replace(/\s+/g, ' ')} FROM m ORDER BY time`,
    ]),
  ),
  selectors: 'SELECT selector_last(f, time) a, count(*) b FROM m',
  'one name twice': 'SELECT x.i, y.i FROM m x LEFT JOIN m y ON x.i = y.i + 9007199254740995 ORDER BY x.time',
  'no rows': 'SELECT * FROM m WHERE f > 100',
}

/** Each way of decoding, on every column that the queries have. */
export const DECODINGS = [
  {},
  { integers: 'bigint', times: 'bigint' },
  { timeColumns: ['time', 'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'u'] },
  { timeColumns: ['time', 'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'u'], times: 'bigint' },
] as const
