.PHONY: build dist test test-shared interop soak fuzz bench docs lint

build: ## the binary, as bin/mcptt-ss
	CGO_ENABLED=0 go build -o bin/mcptt-ss ./cmd/mcptt-ss

PLATFORMS = linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
SHA256 = $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

dist: ## static binaries for each of PLATFORMS, and their checksums, in dist/
	rm -rf dist
	for p in $(PLATFORMS); do \
	  export CGO_ENABLED=0 GOOS=$${p%/*} GOARCH=$${p#*/}; \
	  go build -trimpath -ldflags '-s -w' -o dist/mcptt-ss-$$GOOS-$$GOARCH$$(go env GOEXE) ./cmd/mcptt-ss || exit; \
	done
	cd dist && $(SHA256) mcptt-ss-* > SHA256SUMS

# The race detector needs a C compiler; without one the tests run without it.
RACE = $(if $(filter 1,$(shell go env CGO_ENABLED)),-race)

# Most tests wait on protocol timers, so more run at once than there are cores.
test: ## needs only Go
	go test $(RACE) -timeout 30m -p 3 ./...

test-shared: ## the tests that read the folder ../shared, and skip without it
	go test $(RACE) -count=1 -run '^TestShared' ./...

interop: ## checks against outside tools; .ci/run lists them
	go test -count=1 -timeout 30m -tags interop ./interop/...

soak: ## long repeats and load runs
	go test $(RACE) -count=1 -timeout 60m -tags soak -run Soak ./...

FUZZTIME = 2m

fuzz: ## every fuzz target in turn, for FUZZTIME each; make test runs their saved inputs
	grep -r --include='*_test.go' -o '^func Fuzz[A-Za-z0-9]*' . | { status=0; while IFS=': ' read -r file _ name; do \
	  echo "$$name in $${file%/*}"; \
	  go test -run '^$$' -fuzz "^$$name\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 100x $(FUZZFLAGS) "$${file%/*}" || status=1; \
	done; exit $$status; }

bench: ## speed and memory, each beside its peer; needs tshark and SIPp
	go test -count=1 -timeout 30m -tags bench -run '^$$' -bench . -benchtime 3x ./bench/...

docs: ## rewrite the generated parts of the manual
	UPDATE_MANUAL=1 go test -count=1 -run ManualIsCurrent ./...

lint:
	go vet -tags interop,soak,bench ./...
	golangci-lint run ./...
