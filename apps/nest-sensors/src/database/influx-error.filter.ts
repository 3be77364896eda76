import { InfluxError } from '@influx-orm/core'
import {
  BadRequestException,
  Catch,
  Logger,
  ServiceUnavailableException,
  UnprocessableEntityException,
  type ArgumentsHost,
} from '@nestjs/common'
import { BaseExceptionFilter } from '@nestjs/core'

/** Maps the database's errors to HTTP statuses. Any other error is a 500. */
@Catch(InfluxError)
export class InfluxErrorFilter extends BaseExceptionFilter {
  private readonly logger = new Logger('Database')

  override catch(error: InfluxError, host: ArgumentsHost): void {
    super.catch(this.toHttp(error), host)
  }

  private toHttp(error: InfluxError): Error {
    switch (error.code) {
      case 'invalid_input':
        return new BadRequestException(error.message)
      // The other messages name the server, so they go to the log and not to the caller.
      case 'write_rejected':
        this.logger.warn(error.message)
        return new UnprocessableEntityException('The database rejected some readings. Others may be stored.')
      case 'connection_failed':
      case 'timeout':
      case 'rate_limited':
      case 'server_error':
      case 'bad_response':
        this.logger.error(error.message)
        return new ServiceUnavailableException('The database is unavailable. Try again later.')
      default:
        return error
    }
  }
}
