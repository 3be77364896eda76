import { InfluxModule } from '@influx-orm/nestjs'
import { Module } from '@nestjs/common'
import { HourlyRepository } from './hourly.repository.js'
import { Provisioner } from './provisioner.js'
import { ReadingsController } from './readings.controller.js'
import { ReadingsRepository } from './readings.repository.js'

@Module({
  imports: [InfluxModule.forFeature([ReadingsRepository, HourlyRepository])],
  controllers: [ReadingsController],
  providers: [Provisioner],
})
export class ReadingsModule {}
