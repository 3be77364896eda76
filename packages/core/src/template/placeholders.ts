import { excerpt } from '../util/checks.js'
import { ValidationError } from '../errors.js'

/** Stands in for each `${}` while the template's text is scanned. */
const PLACEHOLDER = '\0'

/**
 * Returns a function that checks that no `${}` of a template is inside a string, regex or comment. There, a
 * value's own quotation marks would end the string, and the rest of the value would run as code. The function
 * returns the template's text parts.
 *
 * `enclosed` matches each string, quoted name, regex and comment of the language, closed or not.
 */
export function placeholderChecker(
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
    if (strings.some((text) => typeof text !== 'string' || text.includes(PLACEHOLDER))) {
      throw new ValidationError(
        `The ${language} template contains an invalid escape. Double each backslash in it.`,
      )
    }
    const texts = [...(strings as readonly string[])]
    // An extra placeholder at the end reveals a string or comment that the template leaves open.
    const marked = texts.join(PLACEHOLDER) + PLACEHOLDER
    for (const { 0: match, index } of marked.matchAll(enclosed)) {
      if (!match.includes(PLACEHOLDER)) continue
      const shown = excerpt(match.replace(/\0$/, '').replaceAll(PLACEHOLDER, '${…}'))
      if (index + match.indexOf(PLACEHOLDER) < marked.length - 1) {
        throw new ValidationError(
          `A value of the ${language} template is inside ${shown}. Take it out of there: values are quoted for you.`,
        )
      }
      if (!/^(--|\/\/)/.test(match))
        throw new ValidationError(`The ${language} template ends inside ${shown}. Close it.`)
      texts.push(`${texts.pop()!}\n`)
    }
    checked.set(strings, texts)
    return texts
  }
}
