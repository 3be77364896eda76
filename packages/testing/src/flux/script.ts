import { unsupported } from './errors.js'
import { evaluate } from './language/evaluate.js'
import { type Host, Runtime } from './language/runtime.js'
import { findDefinition, libraryValue } from './library/index.js'
import { optimize } from './library/optimize.js'
import { execute, type FluxResult } from './plan/execute.js'
import { Pipeline } from './plan/step.js'
import { depthOf, type File } from './syntax/ast.js'
import { parseValid } from './syntax/parser.js'
import { checkExtern, typeCheck } from './syntax/type-check.js'
import { inferTypes, type Types } from './types/infer.js'

export interface RunOptions extends Host {
  /** What `now()` gives, unless the script sets the option. */
  readonly now: bigint
}

/** A Flux script that has passed the checks of syntax and types. Errors are the `ApiError`s of the query route. */
export class Script {
  private constructor(
    /** Plain data, from which {@link Script.restore} makes the script again. */
    readonly file: File,
    private readonly types: Types,
  ) {}

  /** `extern` holds statements that come before the script's own. */
  static async compile(source: string, extern?: File): Promise<Script> {
    const own = await parseValid(source)
    if (extern) await checkExtern(extern)
    const file = extern
      ? { ...own, imports: [...extern.imports, ...own.imports], body: [...extern.body, ...own.body] }
      : own
    // Runs first because it has a step limit, whereas the real checker could run for hours.
    const script = Script.restore(file)
    await typeCheck(source, own, extern, file)
    return script
  }

  /** The script of a tree that has passed the checks before. */
  static restore(file: File): Script {
    return new Script(
      file,
      inferTypes(file, (path, name) => findDefinition(path, name)?.type),
    )
  }

  /** Throws if the query cannot start. A result's own `error` arose while it ran, after its `tables`. */
  run({ now, ...host }: RunOptions): FluxResult[] {
    const { nesting } = host.instance.limits
    if (depthOf(this.file.body) > nesting) throw unsupported(`more than ${nesting} levels of nesting`)
    const runtime = new Runtime(host, now, this.types, libraryValue)
    evaluate(this.file, runtime)
    const steps = [...runtime.outputs].flatMap((stream) => (stream instanceof Pipeline ? [stream.step] : []))
    return execute(new Set(steps), optimize)
  }
}
