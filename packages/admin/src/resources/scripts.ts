import {
  HttpError,
  readAnnotatedCsv,
  UnsupportedError,
  type CallOptions,
  type FluxRows,
  type FluxSource,
  type Row,
} from '@influx-orm/core'
import {
  checkKeys,
  describe,
  invalid,
  isDate,
  isRecord,
  nonEmptyText,
  oneOf,
} from '@influx-orm/core/internal/util'
import type { Schemas } from '../api/types.js'
import { routes } from '../generated/scripts.js'
import { Collection } from './common/collection.js'
import { fluxText, optionalText } from './common/input.js'
import { allPages } from './common/listing.js'
import { optionalDate, type Ref } from './common/resource.js'

const LANGUAGES = ['flux', 'sql', 'influxql'] as const

/** A query that InfluxDB Cloud keeps under a name. */
export interface Script {
  readonly id: string
  readonly orgID: string
  readonly name: string
  readonly description: string
  readonly script: string
  readonly language: (typeof LANGUAGES)[number]
  readonly createdAt: Date | undefined
}

export interface ScriptSpec {
  name: string
  /** Flux reads the values of an invocation as `params.name`. */
  script: string | FluxSource
  description?: string
  /** By default `flux`. */
  language?: Script['language']
}

/** The values of an invocation. They are sent as JSON, so a `Date` arrives as RFC 3339 text. */
export type ScriptParams = Readonly<Record<string, string | number | boolean | Date>>

function toScript(json: Schemas['Script']): Script {
  const { orgID, name, description = '', script, language = 'flux' } = json
  return { id: json.id!, orgID, name, description, script, language, createdAt: optionalDate(json.createdAt) }
}

function toBody(spec: ScriptSpec): Schemas['ScriptCreateRequest'] {
  checkKeys(spec, ['name', 'script', 'description', 'language'], 'a script')
  return {
    name: nonEmptyText(spec.name, 'name'),
    script: fluxText(spec.script, 'script'),
    description: optionalText(spec.description, 'description') ?? '',
    language: oneOf(spec.language ?? 'flux', LANGUAGES, 'language'),
  }
}

function checkParams(params: unknown): void {
  if (!isRecord(params)) throw invalid('params', `must be an object, got ${describe(params)}.`)
  for (const [name, value] of Object.entries(params)) {
    if (['string', 'boolean'].includes(typeof value) || Number.isFinite(isDate(value) ? +value : value))
      continue
    throw invalid(
      `params.${name}`,
      `must be a string, a finite number, a boolean or a Date, got ${describe(value)}.`,
    )
  }
}

/** Explains the 404 of a server that does not support scripts. */
function explainMissing(cause: unknown): never {
  if (!(cause instanceof HttpError && cause.status === 404)) throw cause
  throw new UnsupportedError('Only InfluxDB Cloud has invokable scripts.', { cause })
}

/** The invokable scripts of InfluxDB Cloud, in the token's org. */
export class Scripts extends Collection<Script> {
  protected readonly kind = 'script'

  /** Creates a script. */
  async create(spec: ScriptSpec, options: CallOptions = {}): Promise<Script> {
    return toScript(
      await this.context.api.postScripts({ ...options, body: toBody(spec) }).catch(explainMissing),
    )
  }

  /**
   * Creates the script if it is missing, and otherwise sets its text, and its description if that is given.
   *
   * @example
   * ```ts
   * await admin.scripts.ensure({
   *   name: 'recent',
   *   script: 'from(bucket: "raw") |> range(start: -1h) |> filter(fn: (r) => r.site == params.site)',
   * })
   * ```
   */
  async ensure(spec: ScriptSpec, options: CallOptions = {}): Promise<Script> {
    const { name, script } = toBody(spec)
    const found = await this.findOrCreate(name, () => this.create(spec, options), options)
    const { description = found.description } = spec
    const isSame = script === found.script && description === found.description
    return isSame ? found : this.update(found, { script, description }, options)
  }

  /** Changes a script's text or description. */
  async update(
    ref: Ref,
    changes: Partial<Pick<ScriptSpec, 'script' | 'description'>>,
    options: CallOptions = {},
  ): Promise<Script> {
    checkKeys(changes, ['script', 'description'], 'the changes to a script')
    const body = {
      script: changes.script === undefined ? undefined : fluxText(changes.script, 'script'),
      description: optionalText(changes.description, 'description'),
    }
    const path = { scriptID: (await this.get(ref, options)).id }
    return toScript(await this.context.api.patchScriptsID({ ...options, path, body }))
  }

  /**
   * Runs a script each time its rows are read. If the CSV response has no type annotations, every value is a
   * string.
   *
   * @example
   * ```ts
   * const rows = await admin.scripts.invoke('recent', { site: 'berlin' }).toArray()
   * ```
   */
  invoke<T = Row>(script: Ref, params: ScriptParams = {}, options: CallOptions = {}): FluxRows<T> {
    checkParams(params)
    return readAnnotatedCsv<T>({ [Symbol.asyncIterator]: () => this.#invokeRaw(script, params, options) })
  }

  protected all(options: CallOptions): Promise<Script[]> {
    return this.#where({}, options)
  }

  protected async named(name: string, options: CallOptions): Promise<Script[]> {
    return (await this.#where({ name }, options)).filter((script) => script.name === name)
  }

  protected async byId(scriptID: string, options: CallOptions): Promise<Script> {
    return toScript(await this.context.api.getScriptsID({ ...options, path: { scriptID } }))
  }

  protected remove({ id }: Script, options: CallOptions): Promise<unknown> {
    return this.context.api.deleteScriptsID({ ...options, path: { scriptID: id } })
  }

  #where(filter: { name?: string }, options: CallOptions): Promise<Script[]> {
    return allPages(async (page) => {
      const query = { ...filter, ...page }
      const { scripts } = await this.context.api.getScripts({ ...options, query }).catch(explainMissing)
      return (scripts ?? []).map(toScript)
    })
  }

  async *#invokeRaw(script: Ref, params: ScriptParams, options: CallOptions): AsyncGenerator<Uint8Array> {
    const path = { scriptID: (await this.get(script, options)).id }
    const route = { ...routes.PostScriptsIDInvoke, responseType: 'bytes' } as const
    yield* await this.context.call<AsyncIterable<Uint8Array>>(route, { ...options, path, body: { params } })
  }
}
