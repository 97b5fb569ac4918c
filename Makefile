PREFIX ?= /usr/local
BUILD ?= build
PYTHON ?= python3
WINDOWS_CC ?= x86_64-w64-mingw32-gcc
BENCH ?= comparison wider pairs variations rounds speed sizes large length ablation
SUITES ?=

VERSION := $(shell sed -n 's/^\#define FDFS_VERSION "\(.*\)"/\1/p' include/fdfs.h)
MAJOR := $(firstword $(subst ., ,$(VERSION)))
SOURCES := go.mod $(shell find core capi include -type f ! -name '*_test.go' ! -path '*/testdata/*')
LIBRARY := $(BUILD)/libfdfs.so
VENV := $(BUILD)/venv
WARNINGS := -Wall -Wextra -Werror
INSTALLED := $(DESTDIR)$(PREFIX)
STATICCHECK := go run honnef.co/go/tools/cmd/staticcheck@v0.8.2
# Tests that need one of these are skipped without it, and fail if CI=true.
OPTIONAL_TOOLS := julia wine $(WINDOWS_CC) c++ cmake pkg-config
# The bindings find this build of the library, and `python` is the one that has fdfs.
IN_TREE = env FDFS_LIBRARY="$(abspath $(LIBRARY))" PATH="$(abspath $(VENV))/bin:$$PATH"

.PHONY: run lib install windows test test-go test-python test-julia lint bench clean

run: $(BUILD)/welded_beam
	$<

$(BUILD)/welded_beam: examples/c/welded_beam.c $(LIBRARY)
	$(CC) -std=c99 $(WARNINGS) -Iinclude $< -o $@ -L$(BUILD) -lfdfs -lm '-Wl,-rpath,$$ORIGIN'

lib: $(LIBRARY)

$(LIBRARY): $(SOURCES)
	go run ./capi/build $@
	ln -sf libfdfs.so $@.$(MAJOR)

FILL_IN = sed -e 's|@PREFIX@|$(if $(filter /%,$(firstword $(PREFIX))),,$(CURDIR)/)$(PREFIX)|' \
	-e 's|@VERSION@|$(VERSION)|' -e 's|@MAJOR@|$(MAJOR)|'

install: $(LIBRARY)
	install -d "$(INSTALLED)/include" "$(INSTALLED)/lib/pkgconfig" "$(INSTALLED)/lib/cmake/fdfs"
	install -m 644 include/fdfs.h include/fdfs.hpp "$(INSTALLED)/include"
	install -m 755 $(LIBRARY) "$(INSTALLED)/lib/libfdfs.so.$(VERSION)"
	ln -sf libfdfs.so.$(VERSION) "$(INSTALLED)/lib/libfdfs.so.$(MAJOR)"
	ln -sf libfdfs.so.$(MAJOR) "$(INSTALLED)/lib/libfdfs.so"
	umask 022 && $(FILL_IN) capi/install/fdfs.pc.in >"$(INSTALLED)/lib/pkgconfig/fdfs.pc"
	umask 022 && for file in fdfsConfig.cmake fdfsConfigVersion.cmake; do \
		$(FILL_IN) capi/install/$$file.in >"$(INSTALLED)/lib/cmake/fdfs/$$file" || exit; done

windows: $(BUILD)/windows/fdfs.dll

$(BUILD)/windows/fdfs.dll: $(SOURCES)
	go run ./capi/build -os windows -cc $(WINDOWS_CC) $@

# The install is editable, so it outlasts changes to the package and to the library.
$(VENV)/ready: pyproject.toml bench/requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -e ".[dev]" -r bench/requirements.txt
	touch $@

test: test-go test-python test-julia
	@for tool in $(OPTIONAL_TOOLS); do \
		command -v $$tool >/dev/null || echo "SKIPPED: the tests that need $$tool, which is not installed"; done

# These include the tests of C and C++. Go's test cache does not see the programs that they build.
test-go: $(LIBRARY) $(VENV)/ready
	$(IN_TREE) go test -count=1 ./...

test-python: $(LIBRARY) $(VENV)/ready
	$(IN_TREE) pytest -q -rs bindings/python/tests bench

test-julia: $(LIBRARY)
	if [ "$$CI" = true ] || command -v julia >/dev/null; then \
		$(IN_TREE) julia --startup-file=no --threads=4 --project=bindings/julia bindings/julia/test/runtests.jl; fi

# The tests compile every other C and C++ file with the same warnings.
# The underscore hides the files that cgo writes from `./...`.
lint: $(VENV)/ready
	@unformatted=$$(find core capi bindings examples bench -name '*.go' ! -path '*/testdata/release-*' -exec gofmt -l {} +) && \
		{ [ -z "$$unformatted" ] || { echo "gofmt would change:" $$unformatted; exit 1; }; }
	go vet ./...
	go vet -tags ablation ./core/...
	$(STATICCHECK) ./...
	mkdir -p $(BUILD)/_cgo
	cd capi && go tool cgo -objdir "$(abspath $(BUILD))/_cgo" -- -I../include *.go
	$(CC) $(WARNINGS) -fsyntax-only -D_GNU_SOURCE -Iinclude -Icapi -I$(BUILD)/_cgo capi/*.c
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/mypy bench --exclude test_

bench: $(LIBRARY) $(BUILD)/ablation/libfdfs.so $(VENV)/ready
	$(IN_TREE) python -m bench $(BENCH) --suites "$(SUITES)" --ablation-library $(BUILD)/ablation/libfdfs.so

$(BUILD)/ablation/libfdfs.so: $(SOURCES)
	GOFLAGS="$$(go env GOFLAGS) -tags=ablation" go run ./capi/build $@

clean:
	rm -rf $(BUILD) dist
