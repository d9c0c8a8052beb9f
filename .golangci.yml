version: "2"
run:
  allow-serial-runners: true
  build-tags: [interop, soak, bench]
linters:
  default: standard
  enable: [errorlint, ginkgolinter, gocritic, misspell, nilerr, revive, unconvert, unparam, usestdlibvars]
  settings:
    ginkgolinter:
      forbid-focus-container: true
    staticcheck:
      dot-import-whitelist:
        - github.com/onsi/ginkgo/v2
        - github.com/onsi/gomega
        - github.com/mcptt-ss/mcptt-ss/ss
        - github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure
  exclusions:
    presets: [std-error-handling]
    rules:
      # Cases read like step tables, so they use Ginkgo's and the simulator's words unqualified.
      - {path: ^testcases/|_test\.go$, linters: [revive], text: dot-imports}
formatters:
  enable: [gofmt]
