# The bare core as a WebAssembly module, which parses stylesheets in Node, and the library's tests
# of its `simd128` kernel.
need lld wasi-libc
command -v node >/dev/null || need nodejs
source .ci/cross.sh

module=$CARGO_TARGET_DIR/wasm32-unknown-unknown/release/simdcss_wasm.wasm
for simd in -simd128 +simd128; do
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-Clinker=wasm-ld -Ctarget-feature=$simd" \
        cross_cargo build --locked --release --manifest-path examples/wasm/Cargo.toml \
        -Zbuild-std=core,alloc --target wasm32-unknown-unknown
    node examples/wasm/test.mjs "$module"
    echo "$simd: $(wc -c <"$module") bytes of WebAssembly, $(gzip -9 <"$module" | wc -c) with gzip"
done

# The test harness needs an operating system, so this is built for WASI, which Node provides.
export CARGO_TARGET_WASM32_WASIP1_RUNNER="node --no-warnings $PWD/.ci/wasi.mjs"
export CARGO_TARGET_WASM32_WASIP1_RUSTFLAGS="-Clinker=wasm-ld -Ctarget-feature=+simd128 \
    -Clink-self-contained=no -Lnative=/usr/lib/wasm32-wasi -Clink-arg=/usr/lib/wasm32-wasi/crt1-command.o \
    -Clink-arg=--import-undefined"
log=$CARGO_TARGET_DIR/simd128.log
SIMDCSS_KERNEL=simd128 cross_cargo test --manifest-path "$(test_package)" \
    -Zbuild-std=std,panic_abort --target wasm32-wasip1 --no-default-features --features std \
    --config profile.dev.package.simdcss.opt-level=1 --lib -- --nocapture | tee "$log"
grep -q 'ran simd128' "$log"
