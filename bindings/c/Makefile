# Builds and installs the libraries, the header, and the files for pkg-config and CMake. It is for
# systems with ELF.
#
#     make && make install PREFIX=$HOME/.local

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo
CARGO_TARGET_DIR ?= ../../target
# A Cargo profile, and a Rust target if it is not this machine.
PROFILE ?= release
TARGET ?=

version := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
soname := libsimdcss.so.0
out := $(abspath $(CARGO_TARGET_DIR)/$(TARGET)/$(PROFILE:dev=debug))
# The system libraries that the static library needs.
native := $(out)/simdcss-native-libs
cmake := $(LIBDIR)/cmake/simdcss
# Fills in a template. CMake's files name each folder from their own, so that the prefix can move.
fill = sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(version)|' \
    -e 's|@SONAME@|$(soname)|' -e "s|@NATIVE@|$$(cat $(native))|" \
    -e "s|@INCLUDE@|$$(realpath -ms --relative-to="$(cmake)" "$(PREFIX)/include")|"

.PHONY: all header install uninstall

all $(native):
	$(CARGO) rustc --locked --lib --profile $(PROFILE) $(TARGET:%=--target %) \
	    --target-dir $(CARGO_TARGET_DIR) -- \
	    -C link-arg=-Wl,-soname,$(soname) --print native-static-libs=$(native)

header:
	cbindgen --config cbindgen.toml --output include/simdcss.h src/lib.rs

# After `make`, this does not run Cargo, which root may not have.
install: $(native)
	install -d "$(DESTDIR)$(PREFIX)/include" "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(cmake)"
	install -m 644 include/simdcss.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 $(out)/libsimdcss_c.a "$(DESTDIR)$(LIBDIR)/libsimdcss.a"
	install -m 755 $(out)/libsimdcss_c.so "$(DESTDIR)$(LIBDIR)/$(soname)"
	ln -sf $(soname) "$(DESTDIR)$(LIBDIR)/libsimdcss.so"
	$(fill) simdcss.pc.in >"$(DESTDIR)$(LIBDIR)/pkgconfig/simdcss.pc"
	$(fill) cmake/simdcss-config.cmake.in >"$(DESTDIR)$(cmake)/simdcss-config.cmake"
	$(fill) cmake/simdcss-config-version.cmake.in >"$(DESTDIR)$(cmake)/simdcss-config-version.cmake"

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/include/simdcss.h"
	cd "$(DESTDIR)$(LIBDIR)" && rm -f libsimdcss.a libsimdcss.so $(soname) pkgconfig/simdcss.pc
	rm -f "$(DESTDIR)$(cmake)/simdcss-config.cmake" "$(DESTDIR)$(cmake)/simdcss-config-version.cmake"
	[ ! -d "$(DESTDIR)$(cmake)" ] || rmdir "$(DESTDIR)$(cmake)"
