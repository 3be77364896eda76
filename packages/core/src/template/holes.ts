import { excerpt } from '../util/checks.js'
import { ValidationError } from '../errors.js'

/** The mark of a template's hole while its text is scanned. */
const HOLE = '\0'

/**
 * Returns a check that every `${}` of a template stands in code. Inside a string, regex or comment, a value's
 * own quotation marks would end it, and the rest of the value would run as code. The check returns the texts.
 *
 * `enclosed` matches each string, quoted name, regex and comment of the language, closed or not.
 */
export function holeChecker(
  language: string,
  enclosed: RegExp,
): (strings: TemplateStringsArray) => readonly string[] {
  const checked = new WeakMap<TemplateStringsArray, readonly string[]>()
  return (strings) => {
    const known = checked.get(strings)
    if (known) return known
    if (!Array.isArray(strings) || !('raw' in strings)) {
      throw new ValidationError(
        `Use ${language} as a template tag: ${language}\`…\`. For plain text, use ${language}.raw().`,
      )
    }
    if (strings.some((text) => typeof text !== 'string' || text.includes(HOLE))) {
      throw new ValidationError(
        `A ${language} template holds an invalid escape. Double each backslash in it.`,
      )
    }
    const texts = [...(strings as readonly string[])]
    // One more hole at the end shows what the template leaves open for the text that follows it.
    const marked = texts.join(HOLE) + HOLE
    for (const { 0: match, index } of marked.matchAll(enclosed)) {
      if (!match.includes(HOLE)) continue
      const shown = excerpt(match.replace(/\0$/, '').replaceAll(HOLE, '${…}'))
      if (index + match.indexOf(HOLE) < marked.length - 1) {
        throw new ValidationError(
          `A value of a ${language} template stands inside ${shown}. Take it out of there: values are quoted for you.`,
        )
      }
      if (!/^(--|\/\/)/.test(match))
        throw new ValidationError(`A ${language} template ends inside ${shown}. Close it.`)
      texts.push(`${texts.pop()!}\n`)
    }
    checked.set(strings, texts)
    return texts
  }
}
