import { ValidationError } from '@influx-orm/core'
import { BadRequestException, Injectable, type PipeTransform } from '@nestjs/common'
import { MAX_SENSOR_LENGTH, type Reading } from './reading.js'
import { ReadingsRepository } from './readings.repository.js'

/** The number of points that fit in one write request. */
const MAX_READINGS = 5000

/** Parses a request body into readings. One invalid reading rejects the whole body. */
@Injectable()
export class ParseReadingsPipe implements PipeTransform<unknown, Reading[]> {
  constructor(private readonly readings: ReadingsRepository) {}

  transform(body: unknown): Reading[] {
    if (!Array.isArray(body) || body.length > MAX_READINGS) {
      throw new BadRequestException(`The body must be a JSON array of at most ${MAX_READINGS} readings.`)
    }
    return body.map((item, index) => {
      try {
        return this.parse(item)
      } catch (error) {
        throw error instanceof ValidationError
          ? new BadRequestException(`Item ${index}: ${error.message}`)
          : error
      }
    })
  }

  private parse(item: unknown): Reading {
    if (Array.isArray(item)) throw new ValidationError('A reading must be an object, not an array.')
    const reading = this.readings.create(item)
    if (reading.sensor.length > MAX_SENSOR_LENGTH) {
      throw new ValidationError(`Reading.sensor must have at most ${MAX_SENSOR_LENGTH} characters.`)
    }
    return reading
  }
}
