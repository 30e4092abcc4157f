# Sourced by the steps that build for another target. Debian's Rust comes with the source of the
# standard library, which it compiles for the target, so no further toolchain is downloaded.
need rustc-web cargo-web rust-web-src

export CARGO_TARGET_DIR=$PWD/target/cross
mkdir -p "$CARGO_TARGET_DIR"
cross_cargo() {
    RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo "$@"
}

# Makes a copy of the package that is quick to test, and prints the path of its manifest. Cargo builds
# every dev-dependency for any test, and those of the benchmarks would double the time.
test_package() {
    local package=$CARGO_TARGET_DIR/package
    mkdir -p "$package"
    ln -sfn "$PWD"/{benches,build,build.rs,examples,src,tables,tests} "$package"
    cp Cargo.lock "$package"
    sed -E '/^members/d; /^\[dev-dependencies\]/,/^$/{/^(\[|proptest|serde_json|$)/!d}' Cargo.toml \
        >"$package/Cargo.toml"
    echo "$package/Cargo.toml"
}
