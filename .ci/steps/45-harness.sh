# The benchmark harness is a package of its own.
cargo fmt --manifest-path benches/compare/Cargo.toml --check
cargo clippy --locked --manifest-path benches/compare/Cargo.toml --target-dir target -- -D warnings
