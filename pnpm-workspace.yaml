packages:
  - packages/*
  - apps/*
  - tooling/*

ignoredBuiltDependencies:
  - '@nestjs/core'
  - '@parcel/watcher'
  - '@scarf/scarf'
  - '@swc/core'
  - esbuild
  - protobufjs
  - unrs-resolver
