# The bare core as a WebAssembly module, which parses stylesheets in Node.
need lld
command -v node >/dev/null || need nodejs
source .ci/cross.sh

CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld cross_cargo build --locked --release \
    --manifest-path examples/wasm/Cargo.toml -Zbuild-std=core,alloc --target wasm32-unknown-unknown
module=$CARGO_TARGET_DIR/wasm32-unknown-unknown/release/simdcss_wasm.wasm
node examples/wasm/test.mjs "$module"
echo "$(wc -c <"$module") bytes of WebAssembly, $(gzip -9 <"$module" | wc -c) with gzip"
