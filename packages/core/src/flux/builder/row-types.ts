/** Shows a computed row as one object in editors and errors. */
export type Flat<T> = { [Name in keyof T]: T[Name] } & {}

/** The names of a row's columns. */
export type Name<Row> = keyof Row & string

/** The names of a row's numeric columns, including a `_value` whose type is not narrowed. */
export type NumericName<Row> = {
  [K in Name<Row>]: [Extract<Row[K], number | bigint>] extends [never] ? never : K
}[Name<Row>]

/** A row with some columns added or replaced. */
export type With<Row, Changes> = Flat<Omit<Row, keyof Changes> & Changes>

/** What is left of a row after an aggregate: its group key, and one value. */
export type Aggregated<Row, Key, Column extends string, Value> = With<
  Pick<Row, Key & keyof Row>,
  Record<Column, Value>
>

/** The type of a column, or `never` if the row lacks it. */
export type At<Row, Column> = Row[Column & keyof Row]

/** The type of a column that is known to be numeric. */
export type NumberAt<Row, Column> = Extract<At<Row, Column>, number | bigint>

export type Renamed<Row, Names> = {
  [K in keyof Row as K extends keyof Names ? Names[K] & string : K]: Row[K]
}

/**
 * The row of a join. A column that both sides have, and that is not a join key, gets its side's name as a
 * suffix.
 */
export type Joined<Sides, On> = Flat<
  Intersection<
    {
      [Side in Name<Sides>]: {
        [
          K in Name<Sides[Side]> as K extends On
            ? K
            : K extends Name<Sides[Exclude<keyof Sides, Side>]>
              ? `${K}_${Side}`
              : K
        ]: Sides[Side][K]
      }
    }[Name<Sides>]
  >
>

type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (
  member: infer All,
) => void
  ? All
  : never

/** The row that `from` returns, with the tags and the type of `_value` that `Columns` states. */
export type StoredRow<Columns> = With<
  {
    _start: Date
    _stop: Date
    _time: Date
    _measurement: string
    _field: string
    _value: number | string | boolean
  },
  Columns
>

/** The options of a step that acts on one column, by default `_value`. They are required if the row has no `_value`. */
export type OnColumn<Row, Column, More = unknown> = '_value' extends keyof Row
  ? [options?: { column?: Column } & More]
  : [options: { column: Column } & More]
