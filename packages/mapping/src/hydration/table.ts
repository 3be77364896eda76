import type { Decoding, Planner, TableShape } from '@influx-orm/core/internal/query'
import { ascending } from '@influx-orm/core/internal/util'
import type { Column } from '../model/description.js'
import { fieldDecoding } from './stored-values.js'

/** One row as the parser decoded it. The array is reused for the next row. */
export type Cells = readonly unknown[]

/** Where a dialect's rows keep the time, the tags and the fields. */
export interface Layout {
  /** The position of the time, or -1. */
  readonly time: number
  /** By stored name: a tag's position, or the value that it has in the whole table. */
  readonly tags: ReadonlyMap<string, number | string>
  /** By stored name: a field's position. */
  readonly fields: ReadonlyMap<string, number>
}

/** Given a table, returns the function that turns its cells into a row. */
export type RowBuilder<Row> = (table: Table) => (cells: Cells) => Row

/** The same, where `undefined` leaves a row out. */
export type TablePlanner<Row> = RowBuilder<Row | undefined>

/** Rows of one layout, in any dialect. A column is decoded only if a planner asks for it here. */
export class Table {
  readonly decodings: Decoding[]

  constructor(
    readonly layout: Layout,
    width: number,
  ) {
    this.decodings = new Array<Decoding>(width).fill('skip')
  }

  /** Asks for the time, and returns its position. It is a bigint if anyone asks for one, and otherwise a `Date`. */
  decodeTime(decoding: 'date' | 'nanoseconds'): number {
    const { time } = this.layout
    if (time >= 0 && this.decodings[time] !== 'nanoseconds') this.decodings[time] = decoding
    return time
  }

  /** Asks for a field, and returns its position, or -1 if this table lacks it. */
  decodeField(name: string, decoding: Decoding): number {
    const position = this.layout.fields.get(name) ?? -1
    if (position >= 0) this.decodings[position] = decoding
    return position
  }

  /** Asks for a tag, and returns its position or its value in the whole table, which is `''` if it is missing. */
  decodeTag(name: string): number | string {
    const place = this.layout.tags.get(name) ?? ''
    if (typeof place === 'number') this.decodings[place] = 'natural'
    return place
  }

  /** The reader of the time, in nanoseconds. */
  time(): (cells: Cells) => bigint {
    const position = this.decodeTime('nanoseconds')
    return (cells) => cells[position] as bigint
  }

  /** The reader of a tag's text, which is `''` where it is missing. */
  tag(name: string): (cells: Cells) => string {
    const place = this.decodeTag(name)
    return typeof place === 'string' ? () => place : (cells) => (cells[place] ?? '') as string
  }

  /** The reader of a tag's or field's cell, which is `null` where it is missing. */
  cell(column: Column): (cells: Cells) => unknown {
    if (column.role === 'tag') {
      const text = this.tag(column.name)
      return (cells) => text(cells) || null
    }
    const position = this.decodeField(column.name, fieldDecoding(column))
    return position < 0 ? () => null : (cells) => cells[position]
  }

  /** The reader of all tags as one text. Page cursors hold it, so its form must not change. */
  series(): (cells: Cells) => string {
    const names = [...this.layout.tags.keys()].sort(ascending)
    const readers = names.map((name) => this.tag(name))
    const values = names.map(() => '')
    let series = ''
    return (cells) => {
      let hasChanged = false
      for (let index = 0; index < readers.length; index++) {
        const value = readers[index]!(cells)
        hasChanged ||= value !== values[index]
        values[index] = value
      }
      // No tag holds a NUL, so joining by one is unambiguous, and sorts as the list would.
      if (hasChanged)
        series = names.flatMap((name, index) => (values[index] ? [name, values[index]] : [])).join('\0')
      return series
    }
  }
}

/** The parser's planner for rows whose layout `layoutOf` knows. */
export function plannerFor<Row>(
  planner: TablePlanner<Row>,
  layoutOf: (shape: TableShape) => Layout,
): Planner<Row> {
  return (shape) => {
    const table = new Table(layoutOf(shape), shape.columns.length)
    return { build: planner(table), decodings: table.decodings }
  }
}
