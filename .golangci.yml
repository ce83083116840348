version: "2"
run:
  build-tags: [external]
linters:
  default: standard
  enable: [errorlint, revive, unconvert, unparam]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
