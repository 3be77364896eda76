import { isServerError } from '../../api-error.js'
import { Script } from '../../flux/script.js'
import type { File } from '../../flux/syntax/ast.js'

/**
 * A task's checked script, or why it cannot run. Checking is asynchronous and the clock is not, so it is done when
 * the script is stored. This is plain data, which a snapshot can copy.
 */
export type Program = { readonly file: File } | { readonly error: string }

/** Weak, so that a script is kept only as long as its task. */
const scripts = new WeakMap<File, Script>()

/** The real server finds a type error only when it runs the script. */
export async function compileProgram(source: string): Promise<Program> {
  try {
    return { file: (await Script.compile(source)).file }
  } catch (error) {
    if (!isServerError(error)) throw error
    return { error: error.message }
  }
}

export function scriptOf(file: File): Script {
  if (!scripts.has(file)) scripts.set(file, Script.restore(file))
  return scripts.get(file)!
}
