// Generates the API reference of every public entry point into api-docs/. Any warning fails it.
import { join } from 'node:path'
import { Application, Converter, ReflectionKind } from 'typedoc'
import ts from 'typescript'
import { PACKAGES, ROOT } from './workspace.js'

/** The name that users import, by the path of its declarations. */
const MODULES = new Map(
  PACKAGES.flatMap(({ name, folder, entries }) =>
    entries.map((entry) => [
      join(folder, 'dist', `${entry}.d.mts`),
      entry === 'index' ? name : `${name}/${entry}`,
    ]),
  ),
)

/** Generated from InfluxDB's OpenAPI contract. Their pages would take 50 MB. */
const GENERATED = /^(components|operations|routes)(\$\d+)?$/

const options = {
  name: 'influx-orm',
  entryPoints: [...MODULES.keys()].map((path) => path.replaceAll('\\', '/')),
  tsconfig: join(import.meta.dirname, '../tsconfig.api-docs.json'),
  out: join(ROOT, 'api-docs'),
  readme: 'none',
  disableSources: true,
  excludeExternals: true,
  skipErrorChecking: true,
  // Public signatures also use types that are not exported, such as the operators of a `where`.
  plugin: ['typedoc-plugin-missing-exports'],
  internalModule: 'Supporting types',
}

const app = await Application.bootstrapWithPlugins(options)

app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  if (!reflection.kindOf(ReflectionKind.Module)) return
  const file = context.getSymbolFromReflection(reflection)?.declarations?.[0]?.getSourceFile().fileName
  reflection.name = MODULES.get(join(file ?? '')) ?? reflection.name
})

// Shows a return type as it is written. TypeDoc would expand one such as `AggregateRow` into its definition.
app.converter.on(Converter.EVENT_CREATE_SIGNATURE, (context, signature, node) => {
  if (node?.type && ts.isTypeNode(node.type) && signature.kindOf(ReflectionKind.CallSignature))
    signature.type = app.converter.convertType(context.withScope(signature), node.type)
})

const project = await app.convert()
if (project) {
  app.validate(project)
  for (const reflection of project.getReflectionsByKind(ReflectionKind.Interface | ReflectionKind.Variable)) {
    if (GENERATED.test(reflection.name)) project.removeReflection(reflection)
  }
  await app.generateOutputs(project)
}
if (app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1
