import { InfluxModule } from '@influx-orm/nestjs'
import { Module } from '@nestjs/common'
import { MeterReading } from './meter-reading.js'
import { MetersController } from './meters.controller.js'

@Module({ imports: [InfluxModule.forFeature([MeterReading])], controllers: [MetersController] })
export class MetersModule {}
