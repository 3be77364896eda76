import 'reflect-metadata'
import { ValidationError } from '@influx-orm/core'
import { isRecord } from '@influx-orm/core/internal/util'
import type {
  Declaration,
  FieldOptions,
  MeasurementOptions,
  TagOptions,
  TimestampOptions,
} from '../model/options.js'
import { declare, register } from './registry.js'

/** A property decorator that works both with `experimentalDecorators` and as a standard decorator. */
export interface ColumnDecorator {
  (prototype: object, property: string): void
  (value: undefined, context: ClassFieldDecoratorContext & { static: false; private: false }): void
}

/** A class decorator that works both with `experimentalDecorators` and as a standard decorator. */
export type ModelDecorator = (
  target: abstract new (...args: never[]) => object,
  context?: ClassDecoratorContext,
) => void

/** The parts of a standard decorator's context that are used here. */
interface Context {
  readonly kind: string
  readonly name: string | symbol
  readonly static?: boolean
  readonly private?: boolean
  readonly metadata?: object
}

function misplaced(decorator: string, property: unknown): ValidationError {
  return new ValidationError(
    `@${decorator}() belongs on a public instance property, which ${String(property)} is not.`,
  )
}

function columnDecorator(
  decorator: string,
  given: ArrayLike<unknown>,
  declared: Pick<Declaration, 'role' | 'options'>,
): ColumnDecorator {
  if (given.length > 1)
    throw new ValidationError(`@${decorator} needs its parentheses: write @${decorator}().`)
  return (target: object | undefined, key: unknown, descriptor?: PropertyDescriptor): void => {
    if (isRecord(key)) {
      const context = key as unknown as Context
      if (context.kind !== 'field' || context.static || context.private || typeof context.name !== 'string') {
        throw misplaced(decorator, context.name)
      }
      if (!context.metadata)
        throw new ValidationError('Standard decorators need TypeScript 5.2 or later, for their metadata.')
      return declare(context.metadata, { ...declared, property: context.name } as Declaration)
    }
    const isMethod =
      typeof descriptor?.value === 'function' || (descriptor?.get !== undefined && !descriptor.set)
    if (typeof target !== 'object' || typeof key !== 'string' || isMethod) throw misplaced(decorator, key)
    const designType: unknown = Reflect.getOwnMetadata('design:type', target, key)
    declare(target.constructor, { ...declared, property: key, designType } as Declaration)
  }
}

/**
 * Makes a class a model, stored in the measurement of this name.
 *
 * @example
 * ```ts
 * @Measurement('climate')
 * class Climate {
 *   @Tag() site!: string
 *   @Field() temp!: number
 *   @Timestamp() time!: Date
 * }
 * ```
 */
export function Measurement(name: string, options: MeasurementOptions = {}): ModelDecorator {
  if (typeof name !== 'string')
    throw new ValidationError("@Measurement needs the measurement's name: @Measurement('name').")
  return (target, context) =>
    register(target as never, (context as Context | undefined)?.metadata, name, options)
}

/**
 * Stores a property as a tag. Tags are indexed, and together they identify a series.
 *
 * @example
 * ```ts
 * @Measurement('requests')
 * class HttpRequest {
 *   @Tag({ required: true }) route!: string
 *   @Tag({ enum: ['GET', 'POST'] }) method!: 'GET' | 'POST'
 *   @Tag({ type: 'number', name: 'status_code' }) status!: number
 *   @Field() ms!: number
 * }
 * ```
 */
export function Tag(...given: [options?: TagOptions]): ColumnDecorator {
  return columnDecorator('Tag', given, { role: 'tag', options: given[0] ?? {} })
}

/**
 * Stores a property as a field. A number is a float unless `type` says otherwise.
 *
 * @example
 * ```ts
 * @Measurement('disk')
 * class Disk {
 *   @Field() usedPercent!: number
 *   @Field({ type: 'integer' }) files!: number
 *   @Field({ type: 'unsigned', name: 'free_bytes' }) freeBytes!: bigint
 * }
 * ```
 */
export function Field(...given: [options?: FieldOptions]): ColumnDecorator {
  return columnDecorator('Field', given, { role: 'field', options: given[0] ?? {} })
}

/**
 * Marks the property that holds the time. An entity that is saved without one gets the current time.
 *
 * @example
 * ```ts
 * @Measurement('trades')
 * class Trade {
 *   @Field() price!: number
 *   @Timestamp({ type: 'bigint' }) time!: bigint // nanoseconds; the default is a Date
 * }
 * ```
 */
export function Timestamp(...given: [options?: TimestampOptions]): ColumnDecorator {
  return columnDecorator('Timestamp', given, { role: 'time', options: given[0] ?? {} })
}

/**
 * Marks a `Record<string, string>` that holds the tags that the model does not declare.
 *
 * @example
 * ```ts
 * @Measurement('cpu')
 * class Cpu {
 *   @OtherTags() labels?: Record<string, string>
 *   @Field() load!: number
 * }
 * ```
 */
export function OtherTags(...given: []): ColumnDecorator {
  return columnDecorator('OtherTags', given, { role: 'otherTags' })
}

/**
 * Marks a record that holds the fields that the model does not declare: floats, strings and booleans.
 *
 * @example
 * ```ts
 * @Measurement('telemetry')
 * class Telemetry {
 *   @Tag() device!: string
 *   @OtherFields() values?: Record<string, number | string | boolean>
 * }
 * ```
 */
export function OtherFields(...given: []): ColumnDecorator {
  return columnDecorator('OtherFields', given, { role: 'otherFields' })
}
