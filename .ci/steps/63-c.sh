# The C binding: its header, its installation, and C programs under AddressSanitizer.
need cbindgen-web cmake g++ gcc make pkgconf
source .ci/release.sh
cd bindings/c
work=$(realpath -m ../../target/c)
rm -rf "$work/bin" "$work/prefix" "$work/cmake"
mkdir -p "$work/bin"
strict=(-Wall -Wextra -Wpedantic -Werror)

cbindgen --config cbindgen.toml src/lib.rs | diff -u include/simdcss.h - ||
    { echo "The header is stale: run make header in bindings/c." >&2; exit 1; }
cargo test --locked --lib

# As a user installs it: the shared library from C and C++, and the static one.
make PROFILE=dev all install PREFIX="$work/prefix"
export PKG_CONFIG_PATH=$work/prefix/lib/pkgconfig
read -ra shared < <(pkg-config --cflags --libs simdcss)
read -ra static < <(pkg-config --cflags --libs --static simdcss | sed 's/-lsimdcss/-l:libsimdcss.a/')
gcc -std=c99 "${strict[@]}" examples/declarations.c "${shared[@]}" -o "$work/bin/c"
g++ -std=c++11 "${strict[@]}" -x c++ examples/declarations.c "${shared[@]}" -o "$work/bin/c++"
gcc -std=c99 "${strict[@]}" examples/declarations.c "${static[@]}" -o "$work/bin/static"
expected=$'color: red\ntop: 0 !important\n1:17: invalid-declaration'
[ "$(LD_LIBRARY_PATH=$work/prefix/lib "$work/bin/c")" = "$expected" ]
[ "$(LD_LIBRARY_PATH=$work/prefix/lib "$work/bin/c++")" = "$expected" ]
[ "$("$work/bin/static")" = "$expected" ]

# The same through CMake, which must refuse a library that is too old.
cmake -S examples -B "$work/cmake" -DCMAKE_PREFIX_PATH="$work/prefix"
cmake --build "$work/cmake"
[ "$("$work/cmake/declarations")" = "$expected" ]
[ "$("$work/cmake/declarations-static")" = "$expected" ]
echo "set(PACKAGE_FIND_VERSION 99)
include($work/prefix/lib/cmake/simdcss/simdcss-config-version.cmake)
message(\${PACKAGE_VERSION_COMPATIBLE})" >"$work/cmake/version.cmake"
[ "$(cmake -P "$work/cmake/version.cmake" 2>&1)" = FALSE ]

# Runs the program in a page of the manual.
manual() {
    sed -n '/^```c$/,/^```$/{/^```/!p}' "../../docs/$1" |
        gcc -std=c99 "${strict[@]}" -x c - "${shared[@]}" -o "$work/bin/manual"
    LD_LIBRARY_PATH=$work/prefix/lib "$work/bin/manual"
}
[ "$(manual c.md)" = $'margin: 0 -1.5em\ncolor: red' ]
[ "$(manual c-values.md)" = $'outline-width: 5px\noutline-style: none\noutline-color: #b46767ff' ]

# The Rust code is instrumented too, so a read past the end of the input is caught.
host=$(rustc --print host-tuple)
RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zsanitizer=address -Copt-level=1 -Cdebug-assertions=off" \
    cargo rustc --locked --lib --crate-type staticlib --target "$host" --target-dir "$work"
sanitized() {
    gcc -std=c99 -g -O1 "${strict[@]}" -fsanitize=address,undefined -fno-sanitize-recover=all \
        -I"$1/include" "$1/$2.c" "$work/$host/debug/libsimdcss_c.a" -lm -o "$work/bin/$3"
}
# Each release's programs are built too, with its header and today's library.
sheets=(../../examples/sample.css ../../tests/data/recovery.jsonl)
if has_shared "the C program's counts on the corpus"; then
    sheets+=("$SIMDCSS_SHARED"/corpus/*.css)
fi
cargo run --locked --example count -- "${sheets[@]}" >"$work/rust.txt"
for from in "${releases[@]/%//bindings/c}" .; do
    for program in tests/api examples/count examples/declarations; do
        sanitized "$from" "$program" "${program#*/}"
    done
    "$work/bin/api"
    [ "$("$work/bin/declarations")" = "$expected" ]
    "$work/bin/count" "${sheets[@]}" | cmp - "$work/rust.txt"
done
[ "$("$work/bin/api")" = "$(pkg-config --modversion simdcss)" ]
for program in changes columns selectors values; do
    sanitized . "tests/$program" "$program"
    "$work/bin/$program"
done
sanitized . tests/bindings bindings
"$work/bin/bindings" <../../tests/data/bindings.tsv
sanitized . examples/style_attribute style_attribute
[ "$("$work/bin/style_attribute" 'COLOR: red; position: fixed; color: 1px; font-family: "a')" = \
    'COLOR:red;font-family:"a"' ]
