import { InfluxHealthIndicator } from '@influx-orm/nestjs/terminus'
import { Module } from '@nestjs/common'
import { TerminusModule } from '@nestjs/terminus'
import { HealthController } from './health.controller.js'

@Module({ imports: [TerminusModule], controllers: [HealthController], providers: [InfluxHealthIndicator] })
export class HealthModule {}
