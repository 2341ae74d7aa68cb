version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - errname
    - errorlint
    - exhaustive
    - gocritic
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - revive
    - testifylint
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    exhaustive:
      # A default case does not excuse a missing one. Operations are too many to list, so tests walk their tables.
      ignore-types: '\.Op$'
    testifylint:
      disable:
        - float-compare # exact bits are what these tests are about
        - require-error # a table of failures should report all its rows

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
