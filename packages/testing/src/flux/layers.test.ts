import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'

const LAYERS = ['syntax', 'types', 'language', 'tables', 'storage', 'plan', 'library']

test.each(LAYERS.slice(0, -1))('%s imports nothing, not even a type, from a later layer', (layer) => {
  const later = LAYERS.slice(LAYERS.indexOf(layer) + 1)
  const folder = new URL(`${layer}/`, import.meta.url)
  const wrong = readdirSync(folder).flatMap((file) =>
    Array.from(readFileSync(new URL(file, folder), 'utf8').matchAll(/from '\.\.\/(\w+)\//g))
      .filter(([, target]) => later.includes(target!))
      .map(([, target]) => `${file} imports ${target}`),
  )
  expect(wrong).toEqual([])
})
