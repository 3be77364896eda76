import fc from 'fast-check'

/** Texts to match the patterns against. */
export const SUBJECTS = [
  ...'abkAB1_-/\\.{}[]&~<>,"\' \t\n\r\v\u00a0\u2028ñÑ٣'.split(''),
  'ab',
  'a b',
  'a/b',
  'a\\',
  'aab',
  'a{',
  'a\nb',
  'a{,2}',
  'x41',
  '\\x41',
]
const CHOSEN_PATTERNS = [
  ...[
    /a\/b/,
    /^AB$/i,
    /a\\/,
    /\\\//,
    /\\x41/,
    /^b$/m,
    /a.b/s,
    /a.b/,
    /^\w$/,
    /^[\W]$/i,
    /^\d$/,
    /^[^\S\n]$/,
    /^[\D]$/,
    /^\s$/,
    /\ba\b/,
  ],
  ...[
    /^\u00f1$/i,
    /^\p{Lu}$/u,
    /^(?<x>a){2}b/,
    /^(?:a|b)+?$/,
    /[+--]/,
    /[a&&b~~]/,
    /[[]/,
    /^[\d-a]$/,
    /a{,2}/,
    /a{/,
    /[<>]|}|]/,
    /^[\\]$/,
    /["']/,
  ],
]
const PIECES =
  String.raw`a b A \\ \/ . \d \D \w \W \s \S \n \t \x41 \. \- \< \" - & { } ^ $ * + ? {2} | ( ) (?: [ [^ ] ñ`.split(
    ' ',
  )
const RANDOM_PATTERNS = fc
  .sample(
    fc.tuple(
      fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 6 }),
      fc.constantFrom('', 'i', 's'),
    ),
    { seed: 9, numRuns: 150 },
  )
  .flatMap(([pieces, flags], index) => {
    const source = index % 3 ? pieces.join('') : `^[a${pieces.filter((piece) => piece !== ']').join('')}]$`
    try {
      return /\[\^?\]/.test(source) ? [] : [new RegExp(source, flags)]
    } catch {
      return []
    }
  })

/** Patterns whose syntax differs between regular expression engines, and seeded random ones. */
export const PATTERNS = [...CHOSEN_PATTERNS, ...RANDOM_PATTERNS]
