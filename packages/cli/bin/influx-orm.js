#!/usr/bin/env node
import { main } from '../dist/command.mjs'

process.exitCode = await main(process.argv.slice(2), process)
