const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u

/** Reserved names: those of every object, the operators of `where`, and the model's time. */
const TAKEN_PROPERTIES = [...Object.getOwnPropertyNames(Object.prototype), 'and', 'or', 'time']

/** Names that the generated code imports, and globals that must not be shadowed. */
const TAKEN_CLASSES =
  `Entity Field Measurement Repository Tag Timestamp Array BigInt Boolean Date Error Function Infinity
  JSON Map Math NaN Number Object Promise Record Reflect Set String Symbol TypeError WeakMap`.split(/\s+/)

function capitalize(word: string): string {
  return word.replace(/^./u, (letter) => letter.toUpperCase())
}

/** Home Assistant names each measurement after its unit, such as `%`, `€/kWh` or `°C`. */
const SYMBOL_WORDS: Readonly<Partial<Record<string, string>>> = {
  '%': 'percent',
  '‰': 'permille',
  '°': 'degrees',
  $: 'dollar',
  '¢': 'cent',
  '€': 'euro',
  '£': 'pound',
  '¥': 'yen',
  '₹': 'rupee',
  '₩': 'won',
  '₽': 'ruble',
  '₺': 'lira',
  '₪': 'shekel',
  '₴': 'hryvnia',
  '₿': 'bitcoin',
  '#': 'number',
}

/** Spells out symbols as words. NFKC turns `m³` into `m3`. */
function spelledOut(name: string): string {
  return name
    .normalize('NFKC')
    .replace(/[^\w\s]/gu, (symbol) => (symbol in SYMBOL_WORDS ? ` ${SYMBOL_WORDS[symbol]!} ` : symbol))
}

function wordsOf(name: string): string[] {
  const words = name.match(/(?:(?![_\u200c\u200d])\p{ID_Continue})+/gu) ?? []
  return words.map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word))
}

/** Allocates unique identifiers. */
class Scope {
  readonly #taken: Set<string>

  constructor(taken: readonly string[]) {
    this.#taken = new Set(taken)
  }

  has(name: string): boolean {
    return this.#taken.has(name)
  }

  /** `kind` is the prefix for a name that is not a valid identifier, and the suffix for one that is taken. */
  claim(wanted: string, kind: string): string {
    let base = IDENTIFIER.test(wanted) ? wanted : kind + capitalize(wanted)
    if (this.has(base)) base += capitalize(kind)
    let name = base
    for (let number = 2; this.has(name); number++) name = `${base}${number}`
    this.#taken.add(name)
    return name
  }
}

/** A class name for each measurement. */
export function classNames(measurements: readonly string[]): string[] {
  const scope = new Scope(TAKEN_CLASSES)
  return measurements.map((name) => scope.claim(wordsOf(spelledOut(name)).map(capitalize).join(''), 'Model'))
}

/** A property name for each column. Valid, unreserved identifiers are kept unchanged. */
export function propertyNames(columns: readonly { name: string; role: 'tag' | 'field' }[]): string[] {
  const scope = new Scope(TAKEN_PROPERTIES)
  const kept = columns.map(({ name, role }) =>
    IDENTIFIER.test(name) && !scope.has(name) ? scope.claim(name, role) : undefined,
  )
  return columns.map(({ name, role }, index) => {
    const [first = '', ...others] = wordsOf(name)
    return kept[index] ?? scope.claim(first.toLowerCase() + others.map(capitalize).join(''), role)
  })
}

/** A string literal, with line breaks, invisible characters and bidirectional controls escaped. */
export function quote(text: string): string {
  const escaped = text.replace(/['\\]/g, '\\$&')
  return `'${escaped.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`)}'`
}
