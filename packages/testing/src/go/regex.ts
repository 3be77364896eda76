import { RE2JS } from 're2js'

/** A regular expression with the syntax, the matches and the linear running time of Go's. */
export class GoRegex {
  /** For more than a test: `engine.matcher(text)` finds and replaces. */
  readonly engine: RE2JS

  /** Throws an error with Go's message, `error parsing regexp: …`, if Go would. */
  constructor(readonly source: string) {
    this.engine = RE2JS.compile(source)
  }

  test(text: string): boolean {
    return this.engine.matcher(text).find()
  }
}
