import { expectTypeOf, test } from 'vitest'
import { fluxQuery, type InfluxClient } from '../../index.js'

declare const client: InfluxClient
const stored = fluxQuery.from<{ site: string; _value: number }>('plant')
const recent = stored.range({ start: '-1h' })

test('a pipeline tracks its columns', () => {
  expectTypeOf(client.flux(recent.group(['site']).mean()).toArray()).resolves.toEqualTypeOf<
    { site: string; _value: number | null }[]
  >()
  expectTypeOf(
    client.flux(recent.keep(['site', '_time']).rename({ site: 'city' })).toArray(),
  ).resolves.toEqualTypeOf<{ city: string; _time: Date }[]>()
  expectTypeOf(
    client.flux(recent.map((r) => ({ warm: r._value.gt(20), n: 1n }))).toArray(),
  ).resolves.toEqualTypeOf<{ warm: boolean; n: number }[]>()
  const pair = recent.keep(['_time', '_value'])
  expectTypeOf(
    client.flux(fluxQuery.join({ a: pair, b: pair.toText() }, { on: ['_time'] })).toArray(),
  ).resolves.toEqualTypeOf<{ _time: Date; _value_a: number; _value_b: string }[]>()
})

test('what must not compile', () => {
  // @ts-expect-error A pipeline without a range.
  client.flux(stored)
  // @ts-expect-error An unknown column.
  recent.sort(['city'])
  // @ts-expect-error A column that an earlier step dropped.
  recent.mean().keep(['_time'])
  // @ts-expect-error A value of the wrong type.
  recent.filter((r) => r.site.eq(1))
  // @ts-expect-error JavaScript's own comparison.
  recent.filter((r) => r.site === r._field)
  // @ts-expect-error The mean of text.
  recent.mean({ column: 'site' })
  // @ts-expect-error After a pivot there is no _value to default to.
  recent.pivot<{ temp: number }>().mean()
  // @ts-expect-error An unknown column to rename.
  recent.rename({ city: 'town' })
})
