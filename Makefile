PREFIX ?= /usr/local
BUILD ?= build
PYTHON ?= python3
WINDOWS_CC ?= x86_64-w64-mingw32-gcc
# make's own default is f77.
FC := $(if $(filter default,$(origin FC)),gfortran,$(FC))
DIST ?= dist
PLATFORMS ?= manylinux_2_17_x86_64 manylinux_2_17_aarch64 win_amd64
BENCH ?= all
SUITES ?=
DEVICES ?=
ONLY ?=
DRAW ?=
CASES ?=
SEEDS ?=
PEER_SECONDS ?= 10

VERSION := $(shell sed -n 's/^\#define FDFS_VERSION "\(.*\)"/\1/p' include/fdfs.h)
MAJOR := $(firstword $(subst ., ,$(VERSION)))
SOURCES := go.mod $(shell find core capi include -type f ! -name '*_test.go' ! -path '*/testdata/*')
ifeq ($(shell uname -s),Darwin)
library_name = libfdfs$(if $1,.$1).dylib
BESIDE_THE_PROGRAM := @loader_path
else
library_name = libfdfs.so$(if $1,.$1)
BESIDE_THE_PROGRAM := $$ORIGIN
endif
LINK_NAME := $(call library_name)
SONAME := $(call library_name,$(MAJOR))
FULL_NAME := $(call library_name,$(VERSION))
LIBRARY := $(BUILD)/$(LINK_NAME)
COMMAND := $(BUILD)/bin/fdfs
VENV := $(BUILD)/venv
WARNINGS := -Wall -Wextra -Werror
INSTALLED := $(DESTDIR)$(PREFIX)
STATICCHECK := go run honnef.co/go/tools/cmd/staticcheck@v0.8.2
# Tests that need one of these are skipped without it, and fail if CI=true.
OPTIONAL_TOOLS := julia wine $(WINDOWS_CC) c++ cmake pkg-config gfortran ngspice qemu-aarch64 slurmd
# The bindings find this build of the library, `fdfs` is this build too, and `python` is the one that has fdfs.
IN_TREE = env FDFS_LIBRARY="$(abspath $(LIBRARY))" PATH="$(abspath $(BUILD))/bin:$(abspath $(VENV))/bin:$$PATH"

.PHONY: run lib command install windows wheels test test-go test-python test-julia lint bench clean

run: $(BUILD)/welded_beam
	$<

$(BUILD)/welded_beam: examples/c/welded_beam.c $(LIBRARY)
	$(CC) -std=c99 $(WARNINGS) -Iinclude $< -o $@ -L$(BUILD) -lfdfs -lm '-Wl,-rpath,$(BESIDE_THE_PROGRAM)'

lib: $(LIBRARY)

$(LIBRARY): $(SOURCES)
	go run ./capi/build $@
	ln -sf $(LINK_NAME) $(BUILD)/$(SONAME)

command: $(COMMAND)

$(COMMAND): $(SOURCES) $(shell find bindings/cli -type f ! -name '*_test.go' ! -path '*/testdata/*')
	CGO_ENABLED=0 go build -trimpath -buildvcs=false '-ldflags=-s -w' -o $@ ./bindings/cli

FILL_IN = sed -e 's|@PREFIX@|$(if $(filter /%,$(firstword $(PREFIX))),,$(CURDIR)/)$(PREFIX)|' \
	-e 's|@VERSION@|$(VERSION)|' -e 's|@MAJOR@|$(MAJOR)|' -e 's|@FULL_NAME@|$(FULL_NAME)|' \
	-e 's|@SONAME@|$(if $(filter %.dylib,$(SONAME)),@rpath/)$(SONAME)|'

install: $(LIBRARY) $(COMMAND)
	install -d "$(INSTALLED)/bin" "$(INSTALLED)/include" "$(INSTALLED)/lib/pkgconfig" "$(INSTALLED)/lib/cmake/fdfs"
	install -m 755 $(COMMAND) "$(INSTALLED)/bin"
	install -m 644 include/fdfs.h include/fdfs.hpp bindings/fortran/fdfs.f90 "$(INSTALLED)/include"
	install -m 755 $(LIBRARY) "$(INSTALLED)/lib/$(FULL_NAME)"
	ln -sf $(FULL_NAME) "$(INSTALLED)/lib/$(SONAME)"
	ln -sf $(SONAME) "$(INSTALLED)/lib/$(LINK_NAME)"
	umask 022 && $(FILL_IN) capi/install/fdfs.pc.in >"$(INSTALLED)/lib/pkgconfig/fdfs.pc"
	umask 022 && for file in fdfsConfig.cmake fdfsConfigVersion.cmake; do \
		$(FILL_IN) capi/install/$$file.in >"$(INSTALLED)/lib/cmake/fdfs/$$file" || exit; done

windows: $(BUILD)/windows/fdfs.dll

$(BUILD)/windows/fdfs.dll: $(SOURCES)
	go run ./capi/build -os windows -cc $(WINDOWS_CC) $@

# auditwheel names the oldest system that a wheel suits, which must be no newer than its tag.
wheels: $(VENV)/ready
	for platform in $(PLATFORMS); do \
		FDFS_PLATFORM=$$platform $(VENV)/bin/python -m build --no-isolation --wheel --outdir "$(DIST)" || exit; done
	for platform in $(filter manylinux%,$(PLATFORMS)); do \
		$(VENV)/bin/auditwheel show --json "$(DIST)/fdfs-$(VERSION)-py3-none-$$platform.whl" | \
		grep -E '"overall_tag": "manylinux_2_(5|12|17)_' || { echo "auditwheel does not confirm $$platform"; exit 1; }; done

# The install is editable, so it outlasts changes to the package and to the library.
$(VENV)/ready: pyproject.toml bench/requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -e ".[dev]" -r bench/requirements.txt
	touch $@

test: test-go test-python test-julia
	@for tool in $(OPTIONAL_TOOLS); do \
		command -v $$tool >/dev/null || echo "SKIPPED: the tests that need $$tool, which is not installed"; done

# These include the tests of C and C++. Go's test cache does not see the programs that they build.
test-go: $(LIBRARY) $(COMMAND) $(VENV)/ready
	$(IN_TREE) go test -count=1 -timeout 60m ./...

test-python: $(LIBRARY) $(COMMAND) $(VENV)/ready
	$(IN_TREE) pytest -q -rs bindings/python/tests bench

test-julia: $(LIBRARY)
	if [ "$$CI" = true ] || command -v julia >/dev/null; then \
		$(IN_TREE) julia --startup-file=no --threads=4 --project=bindings/julia bindings/julia/test/runtests.jl; fi

# The tests compile every other C, C++ and Fortran file with the same warnings.
# The underscore hides the files that cgo writes from `./...`.
lint: $(VENV)/ready
	@unformatted=$$(find core capi bindings examples bench docs -name '*.go' ! -path '*/testdata/release-*' -exec gofmt -l {} +) && \
		{ [ -z "$$unformatted" ] || { echo "gofmt would change:" $$unformatted; exit 1; }; }
	go vet ./...
	go vet -tags ablation ./core/...
	GOOS=windows go vet ./bindings/cli/...
	$(STATICCHECK) ./...
	mkdir -p $(BUILD)/_cgo
	cd capi && go tool cgo -objdir "$(abspath $(BUILD))/_cgo" -- -I../include $$(go list -f '{{join .CgoFiles " "}}')
	$(CC) $(WARNINGS) -fsyntax-only -D_GNU_SOURCE -Iinclude -Icapi -I$(BUILD)/_cgo capi/*.c
	$(FC) -std=f2018 -pedantic $(WARNINGS) -fsyntax-only -J$(BUILD) bindings/fortran/fdfs.f90
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/mypy bench --exclude test_

bench: $(LIBRARY) $(COMMAND) $(if $(filter all ablation,$(BENCH)),$(BUILD)/ablation/$(LINK_NAME)) $(VENV)/ready
	$(IN_TREE) python -m bench $(BENCH) --suites "$(SUITES)" --devices "$(DEVICES)" --only "$(ONLY)" \
		--draw "$(DRAW)" --cases "$(CASES)" --seeds "$(SEEDS)" \
		--peer-seconds $(PEER_SECONDS) --ablation-library $(BUILD)/ablation/$(LINK_NAME)

$(BUILD)/ablation/$(LINK_NAME): $(SOURCES)
	GOFLAGS="$$(go env GOFLAGS) -tags=ablation" go run ./capi/build $@

clean:
	rm -rf $(BUILD) dist
