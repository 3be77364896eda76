import type { StandardSchemaV1 } from '@standard-schema/spec'
import { descriptionOf, type Model } from '../model/model.js'
import { checkPlain, checkPlainArray } from './check-plain.js'

/** A Standard Schema that turns untrusted JSON into one entity. */
export interface ModelValidator<T> extends StandardSchemaV1<unknown, T> {
  /** The validator of an array of such entities. */
  array(): StandardSchemaV1<unknown, T[]>
}

function standardSchema<T>(
  check: (value: unknown) => StandardSchemaV1.Result<unknown>,
): StandardSchemaV1<unknown, T> {
  const validate = (value: unknown) => check(value) as StandardSchemaV1.Result<T>
  return { '~standard': { version: 1, vendor: 'influx-orm', validate } }
}

/**
 * Validates input like {@link Repository.create}, for any framework that takes a Standard Schema. It needs no
 * client.
 *
 * @example
 * ```ts
 * import { initTRPC } from '@trpc/server'
 *
 * const t = initTRPC.create()
 * const save = t.procedure.input(validator(Climate)).mutation(({ input }) => climate.save(input))
 * ```
 */
export function validator<T extends object>(model: Model<T>): ModelValidator<T> {
  const description = descriptionOf(model)
  return {
    ...standardSchema<T>((value) => checkPlain(description, value)),
    array: () => standardSchema((value) => checkPlainArray(description, value)),
  }
}
