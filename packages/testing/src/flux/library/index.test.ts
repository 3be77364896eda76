import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { LIMITS } from '../limits.js'
import { loadParser } from '../syntax/parser.js'
import { PIPE } from '../types/type.js'
import type { Definition } from './define.js'
import { PACKAGES } from './index.js'

const page = readFileSync(new URL('../../../../../docs/fake-flux.md', import.meta.url), 'utf8').replace(
  / +/g,
  ' ',
)

function section(heading: string) {
  return page.split(/^## /m).find((text) => text.startsWith(`${heading}\n`)) ?? ''
}

/** The names of a function's parameters; `undefined` for a constant. */
function parametersOf({ type }: Definition) {
  return type.kind === 'function'
    ? type.parameters.map(([name]) => name).filter((name) => name !== PIPE)
    : undefined
}

const members = Object.entries(PACKAGES).flatMap(([path, definitions]) =>
  Object.entries(definitions).map(([name, definition]) => ({
    path,
    name,
    parameters: parametersOf(definition),
  })),
)

test("each member of the library is one of Flux's, and so are its parameters", async () => {
  const { Flux } = await loadParser()
  const strangers = members.filter(({ path, name, parameters }) => {
    const call = parameters ? `(${parameters.map((parameter) => `${parameter}: die(msg: "")`).join()})` : ''
    const use = path === 'universe' ? `x = ${name}${call}` : `import p "${path}"\nx = p.${name}${call}`
    return !new Flux(use).is_valid()
  })
  expect(strangers).toEqual([])
})

test('the docs list exactly the functions that need no import, each with the arguments that it supports', () => {
  const listed = [...section('Functions').matchAll(/^\|.*\| (`.*`) \|$/gm)].flatMap(([, cell]) =>
    cell!.match(/`.*?`/g)!,
  )
  const known = members
    .filter(({ path }) => path === 'universe')
    .map(
      ({ name, parameters }) =>
        `\`${name}${parameters ? `(${parameters.filter((one) => one !== 'tables').join(', ')})` : ''}\``,
    )
  expect(listed.sort()).toEqual(known.sort())
})

test('the docs list exactly the members of each package', () => {
  const listed = [...section('Packages').matchAll(/^\| (`.*`) \| (`.*`) \|$/gm)].flatMap(([, paths, names]) =>
    paths!.split(', ').flatMap((path) => names!.split(', ').map((name) => `${path} ${name}`)),
  )
  const known = members
    .filter(({ path }) => path !== 'universe')
    .map(({ path, name }) => `\`${path}\` \`${name}\``)
  expect(listed.sort()).toEqual(known.sort())
})

test('the docs give each limit', () => {
  const listed = [...section('Limits').matchAll(/\| ([\d,]+) \|$/gm)].map(([, amount]) =>
    Number(amount!.replaceAll(',', '')),
  )
  expect(listed).toEqual(Object.values(LIMITS))
})
