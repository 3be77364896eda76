import { readFileSync, writeFileSync } from 'node:fs'

export const PAGE = new URL('../../../../docs/performance.md', import.meta.url)

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` in docs/performance.md. */
export function publish(name: string, markdown: string): void {
  const page = readFileSync(PAGE, 'utf8')
  const section = new RegExp(`(?<=<!-- ${name} -->).*(?=<!-- /${name} -->)`, 's')
  if (!section.test(page)) throw new Error(`docs/performance.md has no section marked "${name}".`)
  writeFileSync(
    PAGE,
    page.replace(section, () => `\n\n${markdown}\n\n`),
  )
}
