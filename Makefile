# make            build/lotsize              make install    under DESTDIR and PREFIX
# make run        serve; ARGS are flags      make deb        a Debian package in build/
# tests/tests.mk has test, test-unit, test-image, lint, fuzz and bench.

CFLAGS ?= -O2 -g
PREFIX ?= /usr/local
PYTHON ?= /usr/bin/python3
BUILD := build
export CC PYTHON

VERSION := $(shell sed -n 's/.*LOTSIZE_VERSION "\(.*\)"/\1/p' server/process/version.h)
PARALLEL = $(MAKE) --no-print-directory $(if $(findstring -j,$(MAKEFLAGS)),,-j$(shell nproc))

# No fused multiply-add, so that replicas on different processors round alike.
LANGUAGE := -std=c11 -D_GNU_SOURCE -I. -pthread -ffp-contract=off
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
    -Wmissing-prototypes -Wcast-qual -Wformat=2 -Wundef -Wvla -Wwrite-strings
HARDENING := $(if $(findstring _FORTIFY_SOURCE,$(CPPFLAGS) $(CFLAGS)),,-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2) \
    -fstack-protector-strong -fstack-clash-protection
# The libraries may be installed while make runs, so the shell asks for their flags each time.
INCLUDES := $$(pkg-config --cflags libmicrohttpd libcjson | sed 's/-I/-isystem /g')
LIBRARIES := $$(pkg-config --libs libmicrohttpd libcjson) -lm

COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(HARDENING) -fPIE $(INCLUDES) $(CPPFLAGS) $(CFLAGS) $(CHECKS)
LINK = $(CC) -pthread -pie -Wl,-z,relro,-z,now,-z,noexecstack,--as-needed $(CFLAGS) $(CHECKS) $(LDFLAGS)

objects = $(patsubst %.c,$(BUILD)/%.o,$(wildcard $(1)))
SOLVER := $(call objects,solver/*/*.c)
API := $(call objects,api/*/*.c)
SERVER := $(call objects,server/*.c server/*/*.c)

.PHONY: all run install uninstall deb clean FORCE
.DELETE_ON_ERROR:

all: $(BUILD)/lotsize

$(BUILD)/lotsize: $(SERVER) $(API) $(SOLVER)
	@echo "link    $@"
	@$(LINK) -o $@ $^ $(LIBRARIES)

$(BUILD)/%.o: %.c $(BUILD)/flags
	@echo "compile $@"
	@mkdir -p $(@D)
	@$(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/server/http/routes.o: api/openapi.json $(wildcard server/page/*)

# Changes only with the flags, and then everything is rebuilt.
$(BUILD)/flags: export FLAGS = $(COMPILE) $(LINK)
$(BUILD)/flags: FORCE
	@.scripts/need --check build
	@mkdir -p $(@D)
	@printenv FLAGS | cmp -s - $@ || printenv FLAGS >$@

run:
	@.scripts/need build
	+@$(PARALLEL) all
	@exec $(BUILD)/lotsize $(ARGS)

MANUAL = $(DESTDIR)$(PREFIX)/share/doc/lotsize

install: all
	install -D $(BUILD)/lotsize "$(DESTDIR)$(PREFIX)/bin/lotsize"
	install -D -m 644 -t "$(MANUAL)" README.md
	install -D -m 644 -t "$(MANUAL)/docs" docs/*
	install -D -m 644 -t "$(MANUAL)/server/deploy" server/deploy/*

uninstall:
	rm -rf "$(DESTDIR)$(PREFIX)/bin/lotsize" "$(MANUAL)"

deb:
	@.scripts/need build deb
	@rm -rf $(BUILD)/deb
	+@$(PARALLEL) install DESTDIR=$(BUILD)/deb PREFIX=/usr
	@.scripts/deb $(BUILD)/deb $(VERSION) $(BUILD)

clean:
	rm -rf build tests/web/node_modules

# The image is built without tests/.
-include tests/tests.mk
-include $(wildcard $(addprefix $(BUILD)/,*/*.d */*/*.d tests/*/*/*.d))
