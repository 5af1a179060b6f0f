# make            build/lotsize              make install    under DESTDIR and PREFIX
# make run        serve; ARGS are flags      make deb        a Debian package in build/
# tests/tests.mk has test, test-unit, test-image, lint, fuzz and bench.

CFLAGS ?= -O2 -g
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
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
INCLUDES := $$(pkg-config --cflags libmicrohttpd libcjson minizip zlib expat | sed 's/-I/-isystem /g')
LIBRARIES := $$(pkg-config --libs libmicrohttpd libcjson minizip zlib expat) -lcsv -lm

COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(HARDENING) -fPIE $(INCLUDES) $(CPPFLAGS) $(CFLAGS) $(CHECKS)
SAFE_LINK := -Wl,-z,relro,-z,now,-z,noexecstack,--as-needed
LINK = $(CC) -pthread -pie $(SAFE_LINK) $(CFLAGS) $(CHECKS) $(LDFLAGS)

objects = $(patsubst %.c,$(BUILD)/%.o,$(wildcard $(1)))
SOLVER := $(call objects,solver/*/*.c)
API := $(call objects,api/*/*.c api/*/*/*.c)
SERVER := $(call objects,server/*.c server/*/*.c)

.PHONY: all libraries run install uninstall deb clean FORCE
.DELETE_ON_ERROR:

SONAME := liblotsize.so.1
SHARED := liblotsize.so.$(VERSION)

all: $(BUILD)/lotsize

libraries: $(BUILD)/liblotsize.a $(BUILD)/$(SHARED)

$(BUILD)/solver/lotsize.o: private CHECKS += -fPIC -fno-semantic-interposition

$(BUILD)/liblotsize.a: $(BUILD)/solver/lotsize.o
	@$(AR) rcs $@ $<

$(BUILD)/$(SHARED): $(BUILD)/solver/lotsize.o solver/lotsize.map
	@echo "link    $@"
	@$(CC) -shared $(SAFE_LINK),-soname,$(SONAME),--version-script,solver/lotsize.map \
	    $(CFLAGS) $(LDFLAGS) -o $@ $< -lm

$(BUILD)/lotsize: $(SERVER) $(API) $(SOLVER)
	@echo "link    $@"
	@$(LINK) -o $@ $^ $(LIBRARIES)

$(BUILD)/%.o: %.c $(BUILD)/flags
	@echo "compile $@"
	@mkdir -p $(@D)
	@$(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/server/http/routes.o: api/openapi.json $(wildcard server/page/* docs/example/*.csv)

# Changes only with the flags, and then everything is rebuilt.
$(BUILD)/flags: export FLAGS = $(COMPILE) $(LINK)
$(BUILD)/flags: FORCE
	@.scripts/need --check build
	@mkdir -p $(@D)
	@printenv FLAGS | cmp -s - $@ || printenv FLAGS >$@

# The manual's examples use curl, but the service runs without it.
run:
	@.scripts/need build
	@.scripts/need curl 2>/dev/null || true
	+@$(PARALLEL) all
	@exec $(BUILD)/lotsize $(ARGS)

ROOT = $(DESTDIR)$(PREFIX)
LIB = $(DESTDIR)$(LIBDIR)
MANUAL = $(ROOT)/share/doc/lotsize
fill_in = sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' $(1) | \
    install -D -m 644 /dev/stdin

install: all libraries
	install -D $(BUILD)/lotsize "$(ROOT)/bin/lotsize"
	install -D -m 644 -t "$(ROOT)/include" solver/lotsize.h
	install -D -m 644 -t "$(LIB)" $(BUILD)/liblotsize.a $(BUILD)/$(SHARED)
	ln -sf $(SHARED) "$(LIB)/$(SONAME)"
	ln -sf $(SONAME) "$(LIB)/liblotsize.so"
	$(call fill_in,solver/lotsize.pc.in) "$(LIB)/pkgconfig/lotsize.pc"
	$(call fill_in,server/deploy/lotsize.1.in) "$(ROOT)/share/man/man1/lotsize.1"
	$(call fill_in,server/deploy/lotsize.service.in) "$(ROOT)/lib/systemd/system/lotsize.service"
	install -D -m 644 -t "$(MANUAL)" README.md
	install -D -m 644 -t "$(MANUAL)/docs" docs/*.*
	install -D -m 644 -t "$(MANUAL)/docs/example" docs/example/*.csv
	install -D -m 644 -t "$(MANUAL)/docs/example/next-week" docs/example/next-week/*
	install -D -m 644 -t "$(MANUAL)/server/deploy" server/deploy/haproxy.cfg
	@[ -n "$(DESTDIR)" ] || [ "$$(id -u)" != 0 ] || PATH="$$PATH:/sbin" ldconfig || true

uninstall:
	rm -rf "$(ROOT)/bin/lotsize" "$(ROOT)/include/lotsize.h" "$(LIB)"/liblotsize.* \
	    "$(LIB)/pkgconfig/lotsize.pc" "$(ROOT)/share/man/man1/lotsize.1" \
	    "$(ROOT)/lib/systemd/system/lotsize.service" "$(MANUAL)"

deb:
	@.scripts/need build deb
	@rm -rf $(BUILD)/deb
	+@$(PARALLEL) install DESTDIR=$(BUILD)/deb PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	@.scripts/deb $(BUILD)/deb $(VERSION) $(BUILD)

clean:
	rm -rf build tests/web/node_modules

# The image is built without tests/.
-include tests/tests.mk
-include $(wildcard $(addprefix $(BUILD)/,*/*.d */*/*.d */*/*/*.d))
