import { Module } from '@nestjs/common'
import { DatabaseModule } from './database/database.module.js'
import { HealthModule } from './health/health.module.js'
import { MetersModule } from './meters/meters.module.js'
import { ReadingsModule } from './readings/readings.module.js'

@Module({ imports: [DatabaseModule, ReadingsModule, MetersModule, HealthModule] })
export class AppModule {}
