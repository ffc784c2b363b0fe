# Every setting of version 1. This file must load for ever.
version: 1
enable: [portability]
disable:
  - intcompare
strict: [lossycast]
tests: false
generated: true
forbid-suppressions: true
exclude:
  - third_party/**
  - "*.pb.go"
overrides:
  - paths: [wire/**, "cmd/*/main.go"]
    strict: true
    tests: true
  - paths: [wire/données.go]
    disable: [underflow]
    forbid-suppressions: false
