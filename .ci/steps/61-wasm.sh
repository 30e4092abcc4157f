# The library's unit tests as WebAssembly, on its `simd128` kernel. The step `js` tests the npm package.
need lld wasi-libc
command -v node >/dev/null || need nodejs
source .ci/cross.sh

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
