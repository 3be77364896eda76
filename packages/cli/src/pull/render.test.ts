import { runInNewContext } from 'node:vm'
import { expect, test } from 'vitest'
import { classNames, propertyNames, quote } from './names.js'
import { render } from './render.js'

test('makes class names that differ from each other and from the imports', () => {
  expect(classNames(['cpu_load', 'cpu-load', 'CPU load', 'field', 'date', '5xx', '温度', '***'])).toEqual([
    ...['CpuLoad', 'CpuLoadModel', 'CpuLoadModel2', 'FieldModel', 'DateModel', 'Model5xx', '温度', 'Model'],
  ])
})

test('says the symbols in a class name in words', () => {
  expect(classNames(['%', '$', '€', '°C', '€/kWh', 'm³', 'load %'])).toEqual([
    ...['Percent', 'Dollar', 'Euro', 'DegreesC', 'EuroKWh', 'M3', 'LoadPercent'],
  ])
})

test('keeps the names that can be properties, and makes the others differ from them', () => {
  const names = ['VIX Open', 'a b', 'aB', 'temp_max', 'constructor', '__proto__', 'or', 'Time', '95%', '?']
  expect(propertyNames(names.map((name) => ({ name, role: 'field' })))).toEqual([
    ...[
      'vixOpen',
      'aBField',
      'aB',
      'temp_max',
      'constructorField',
      'proto',
      'orField',
      'Time',
      'field95',
      'field',
    ],
  ])
})

test.each(["it's", 'a\\', '${x}`', '*/ \n x', '\u2028\u202e\x1b', '🌡'])('escapes %j', (name) => {
  expect(runInNewContext(quote(name))).toBe(name)
  expect(quote(name)).not.toMatch(/[\p{C}\u2028]/u)
})

test('writes both styles', () => {
  const columns = [
    { name: 'site', role: 'tag' },
    { name: 'rel humidity', role: 'field', type: 'integer' },
  ] as const
  const shapes = [{ measurement: 'climate', columns }]
  expect(render(shapes, { style: 'decorators', timeType: 'date' })).toBe(
    `import { Field, Measurement, Tag, Timestamp } from '@influx-orm/mapping'

@Measurement('climate')
export class Climate {
  @Tag() site?: string
  @Field({ type: 'integer', name: 'rel humidity' }) relHumidity?: number
  @Timestamp() time!: Date
}
`,
  )
  expect(render(shapes, { style: 'define', timeType: 'bigint' })).toContain(
    `export const Climate = defineMeasurement('climate', {
  site: tag({ optional: true }),
  relHumidity: field('integer', { name: 'rel humidity', optional: true }),
  time: timestamp({ type: 'bigint' }),
})
export type Climate = Entity<typeof Climate>
`,
  )
})
