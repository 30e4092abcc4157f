# The fuzz targets still compile. Running them takes a nightly compiler: see docs/contributing.md.
cargo fmt --manifest-path fuzz/Cargo.toml --check
cargo clippy --locked --manifest-path fuzz/Cargo.toml --target-dir target \
    --no-default-features --features grammar,readers,store -- -D warnings
