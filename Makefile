# Needs Go, Node and make. Each target installs whatever else it uses, inside this folder.

# The machine's Go serves if the build knows its release. Otherwise every command here gets a toolchain that it knows.
SELECT_GO = GOTOOLCHAIN='$(GOTOOLCHAIN)' sh wasm/buildtools/select-go.sh
ifneq ($(MAKECMDGOALS),clean)
GO_CHOICE := $(shell $(SELECT_GO))
GO_VERSION := $(or $(firstword $(GO_CHOICE)),$(error There is no Go to build with))
ifneq ($(filter selected,$(GO_CHOICE)),)
override GOTOOLCHAIN := $(GO_VERSION)
export GOTOOLCHAIN
endif
endif

# What Go builds is kept apart by version. staticcheck cannot read a newer library than that of the Go that built it.
MODULE := build/$(GO_VERSION)/wren.wasm
STATICCHECK_VERSION := v0.8.2
STATICCHECK := build/staticcheck-$(STATICCHECK_VERSION)-$(GO_VERSION)/staticcheck
FOR_WASM := GOOS=wasip1 GOARCH=wasm

# The package's scripts call make: so run no scripts, and undo the settings that an outer npm passes down.
NPM_CI := npm ci --ignore-scripts --include=dev --global=false --dry-run=false --no-audit --no-fund

# npm writes this file last. Folders are listed with the sources so that a deleted file counts as a change.
INSTALLED := node_modules/.package-lock.json
GO_SOURCES := Makefile go.mod $(shell find core wasm -mindepth 1 -name testdata -prune -o ! -name '*_test.go' -print)
JS_SOURCES := package.json tsconfig.json $(shell find js npm)

.PHONY: build wasm run check check-go test test-go test-js test-module test-other-go vet lint lint-go lint-js generate \
	format bench playground vsix clean always

build: dist/wren.wasm

wasm: build/wren.wasm

$(MODULE): $(GO_SOURCES) js/instance/abi.js
	go run ./core/internal/textconst -check
	go run ./wasm/buildtools/abi/generate -check
	$(FOR_WASM) go build -tags sharedbreak -buildmode=c-shared -trimpath -ldflags='-s -w -checklinkname=0' -o $(@D)/raw.wasm ./wasm
	go run ./wasm/buildtools $(@D)/raw.wasm $@.$$$$ && mv $@.$$$$ $@

# Times cannot tell that the toolchain has changed.
build/wren.wasm: $(MODULE) always
	@cmp -s $< $@ || { cp $< $@.$$$$ && mv $@.$$$$ $@; }

dist/wren.wasm: build/wren.wasm $(JS_SOURCES) $(INSTALLED)
	node npm/build/main.js

$(INSTALLED): package-lock.json
	$(NPM_CI)

%/$(INSTALLED): %/package-lock.json
	cd $* && $(NPM_CI)

$(STATICCHECK):
	GOBIN="$(CURDIR)/$(@D)" go install honnef.co/go/tools/cmd/staticcheck@$(STATICCHECK_VERSION)

# The build talks on standard error, so that standard output is the program's alone.
run:
	@$(MAKE) --silent build >&2
	@node $(if $(FILE),dist/cli.cjs "$(FILE)",npm/example/host.js)

JS_TESTS = $(sort $(shell find tests -name node_modules -prune -o -name '*.test.js' -print))

# Longest first, so that no core is left idle at the end.
SLOW_TESTS := $(patsubst %,tests/%.test.js,engines/engines packaging/vscode js/size-bounds/size-bounds js/work/work engines/playground \
	js/binding/life/clone-reload-property packaging/install packaging/browser js/work/reload-work engines/hosts \
	js/vm/differential js/slots/soak js/vm/scripts)
JS_JOBS = $(SLOW_TESTS) $(filter-out $(SLOW_TESTS),$(JS_TESTS))

QUICK_TESTS := $(patsubst %,tests/js/%.test.js,vm/generated-code binding/crossing/values binding/runs/promises \
	binding/modules/define-module slots/slots docs/abi layers)

# One more than there are cores, since a test that drives a browser or a command often waits.
JOBS ?= $(shell node -p 'os.availableParallelism() + 1')

# Makes the targets of the first list, and then runs the jobs of the second. A job is a test file or a target.
define side-by-side
@$(MAKE) --no-print-directory --jobs=$(JOBS) $(1)
@rm -f build/logs/failed
@$(MAKE) --no-print-directory --jobs=$(JOBS) --keep-going $(addprefix job/,$(2)) || \
	{ echo "These failed, and their logs are in build/logs:"; cat build/logs/failed; exit 1; }
endef

job/%.test.js:
	@sh tests/support/job.sh $*.test.js node --test-reporter=spec $*.test.js

# VS Code drops a key that arrives before a widget is ready for it, and not every widget shows when that is.
job/tests/packaging/vscode.test.js:
	@sh tests/support/job.sh $(@:job/%=%) sh -c 'node --test-reporter=spec $$0 || node --test-reporter=spec $$0' $(@:job/%=%)

job/%:
	@sh tests/support/job.sh $* $(MAKE) $*

# What the tests of the package would otherwise each make for themselves.
PACKED := build/packed
FOR_JS_TESTS := $(PACKED) tests/$(INSTALLED) playground/$(INSTALLED)
test test-js: export WREN_PACKED := $(CURDIR)/$(PACKED)

$(PACKED): build always
	node tests/packaging/prepare.js $@

check:
	$(call side-by-side,build playground/$(INSTALLED),check-go lint-js $(QUICK_TESTS))

check-go: vet
	go test ./tests -run '^TestScriptsNatively$$'

# ALSO names other targets to run beside the tests.
test:
	$(call side-by-side,$(FOR_JS_TESTS),test-go $(ALSO) $(JS_JOBS))

test-js:
	$(call side-by-side,$(FOR_JS_TESTS),$(JS_JOBS))

test-go: wasm
	go test -timeout 30m ./...

# The tests that depend most on which Go built the module. They leave build/wren.wasm and dist alone.
test-module: export WREN_WASM := $(CURDIR)/$(MODULE)
test-module: $(MODULE)
	go test ./wasm/buildtools/...
	go test ./tests -run '^TestScripts$$'
	node --test --test-reporter=spec $(patsubst %,tests/js/%.test.js,docs/abi instance/scarce-memory vm/scripts vm/own-memory vm/plain-build)

# The same with each other release that the build knows, which Go downloads if need be.
test-other-go:
	for toolchain in $$($(SELECT_GO) others); do $(MAKE) test-module GOTOOLCHAIN=$$toolchain || exit; done

lint: lint-go lint-js

vet:
	@unformatted=$$("$$(go env GOROOT)/bin/gofmt" -l core wasm tests/*.go tests/internal) || exit 1; \
	test -z "$$unformatted" || { echo "Not formatted (run make format):"; echo "$$unformatted"; exit 1; }
	go vet ./...
	$(FOR_WASM) go vet ./core/... ./wasm
	$(FOR_WASM) go vet -tags sharedbreak ./core/internal/heap ./core/internal/goruntime

lint-go: vet $(STATICCHECK)
	$(STATICCHECK) ./...
	$(FOR_WASM) $(STATICCHECK) ./core/...
	$(FOR_WASM) $(STATICCHECK) -tags sharedbreak ./core/internal/heap ./core/internal/goruntime
	@# staticcheck does not know that go:wasmexport uses a function, and would find all of this package unused.
	$(FOR_WASM) $(STATICCHECK) -checks=inherit,-U1000 ./wasm

lint-js: build playground/$(INSTALLED)
	node_modules/.bin/biome ci --error-on-warnings
	node_modules/.bin/tsc --checkJs --strict --project .
	node_modules/.bin/tsc --checkJs --strict --project playground
	node_modules/.bin/tsc --checkJs --strict --project npm/codemirror

generate:
	go run ./core/internal/textconst
	go run ./wasm/buildtools/abi/generate

format: $(INSTALLED)
	go fmt ./...
	node_modules/.bin/biome check --write

bench: build tests/$(INSTALLED)
	PEER="$(PEER)" node tests/bench/main.js

playground: build playground/$(INSTALLED)
	$(if $(PORT),PORT="$(PORT)") node playground/serve.js

vsix: build
	node npm/build/vsix.js build/wren-wasm.vsix

clean:
	rm -rf build dist playground/dist node_modules tests/node_modules playground/node_modules
