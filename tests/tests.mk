# Tests, linters, fuzzing and the benchmark. docs/code.md says what each target covers.

.PHONY: test test-unit test-e2e test-debian13 test-image test-web lint-tools lint fuzz bench programs

UNIT := $(call objects,tests/solver/*/*.c tests/api/*/*.c tests/server/*/*.c \
    tests/fuzz/*.c tests/support/unit_main.c)
C_FILES = $(shell find solver api server tests -name node_modules -prune -o -name '*.[ch]' -print)
NODE_TOOLS := tests/web/node_modules/.bin
UNITTEST = $(PYTHON) -B -m unittest

ASAN := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
variant = $(PARALLEL) BUILD=build/$(1) CFLAGS='-O1 -g' HARDENING= CHECKS='$(2)'
# Sanitizers of this age cannot cope with the address randomisation of some newer kernels.
FIXED_LAYOUT := $$(setarch -R true 2>/dev/null && echo setarch -R)

programs: $(BUILD)/lotsize $(BUILD)/unit

$(BUILD)/unit: $(UNIT) $(filter-out %/main.o,$(SERVER)) $(API) $(SOLVER)
	@echo "link    $@"
	@$(LINK) -o $@ $^ $$(pkg-config --libs check) $(LIBRARIES)

build/failing_malloc.so: tests/support/failing_malloc.c
	$(CC) $(LANGUAGE) $(WARNINGS) -O2 -shared -fPIC -o $@ $<

build/tools/haproxy build/tools/nginx:
	@.scripts/unpack $(@F) $(@D)

build/tools/promtool:
	@.scripts/unpack promtool $(@D) prometheus

$(NODE_TOOLS): tests/web/package-lock.json
	@echo "Installing the npm packages of tests/web"
	@cd tests/web && npm ci --silent
	@touch $@

test-unit:
	@.scripts/need build unit
	+@$(PARALLEL) build/unit
	build/unit

test-e2e:
	@.scripts/need build python cbc e2e deb
	+@$(MAKE) --no-print-directory -j1 build/tools/haproxy build/tools/promtool
	+@$(PARALLEL) all build/failing_malloc.so
	$(UNITTEST) tests/e2e/test_*.py

test-debian13:
	@.scripts/in-debian trixie 'make test-unit test-e2e'

test:
	+@$(MAKE) --no-print-directory -j1 test-unit test-e2e
	+@$(call variant,asan,$(ASAN)) programs
	+@$(call variant,tsan,-fsanitize=thread) all
	$(FIXED_LAYOUT) build/asan/unit
	TEST_BINARY=build/asan/lotsize $(FIXED_LAYOUT) $(UNITTEST) tests/e2e/test_*.py
	TEST_BINARY=build/tsan/lotsize $(FIXED_LAYOUT) $(UNITTEST) tests/e2e/test_load.py \
	    tests/e2e/test_program.py tests/e2e/test_suppliers.py \
	    -k mixed -k vanish -k Stopping -k long_work -k queue -k neither_threads
	+@$(MAKE) --no-print-directory test-web

test-web:
	@.scripts/need build node browser
	+@$(PARALLEL) all $(NODE_TOOLS)
	cd tests/web && node --test --test-reporter=spec *.test.js

test-image:
	@tests/image/run

lint-tools:
	@.scripts/need build unit python lint node
	+@$(MAKE) --no-print-directory $(NODE_TOOLS)

# The analyser follows a third as many paths as usual, which keeps .ci/run within twelve minutes.
lint: lint-tools
	$(PYTHON) -B tests/layout.py
	@echo clang-format
	@clang-format --dry-run --Werror $(C_FILES)
	@echo $(CC) -Werror
	@$(COMPILE) -Werror -fsyntax-only $(filter-out tests/%,$(filter %.c,$(C_FILES)))
	@echo clang-tidy
	@printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P $$(nproc) -I FILE \
	    clang-tidy --quiet FILE -- $(LANGUAGE) $(WARNINGS) $(INCLUDES) -fno-caret-diagnostics \
	    -Xclang -analyzer-config -Xclang max-nodes=75000
	$(PYTHON) -m flake8 --max-line-length 100 --extend-exclude node_modules tests
	shellcheck .ci/run .scripts/* tests/image/run
	$(NODE_TOOLS)/eslint -c tests/web/eslint.config.js server/page tests/web
	$(NODE_TOOLS)/tsc --noEmit --allowJs --checkJs --strict --target es2022 --module es2022 \
	    server/page/*.js

FUZZ_SECONDS ?= 60

FUZZ_TARGETS ?= routes parts grammar

$(addprefix $(BUILD)/,$(FUZZ_TARGETS)): $(BUILD)/%: $(BUILD)/tests/fuzz/targets/%.o \
    $(call objects,tests/fuzz/*.c) $(API) $(SOLVER)
	@$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBRARIES)

fuzz:
	@.scripts/need build fuzz
	+@$(call variant,fuzz,$(ASAN) -fsanitize=fuzzer-no-link) CC=clang \
	    $(addprefix build/fuzz/,$(FUZZ_TARGETS))
	for target in $(FUZZ_TARGETS); do \
	    mkdir -p build/fuzz/corpus/$$target && $(FIXED_LAYOUT) build/fuzz/$$target \
	    -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -len_control=0 -timeout=60 -verbosity=0 -print_final_stats=1 \
	    -artifact_prefix=build/fuzz/$$target- build/fuzz/corpus/$$target \
	    $$(ls -d tests/fuzz/seeds/$$target 2>/dev/null) || exit; done

$(BUILD)/timer: $(call objects,tests/bench/*.c) $(API) $(SOLVER)
	@$(LINK) -Wl,--wrap=lot_plan -o $@ $^ $(LIBRARIES)

bench:
	@.scripts/need build python cbc bench
	+@$(PARALLEL) all build/timer build/tools/nginx
	@$(PYTHON) -B -m tests.bench.main $(CSV)
