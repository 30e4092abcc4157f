# Sourced by the steps that build for another target. Debian's Rust comes with the source of the
# standard library, which it compiles for the target, so no further toolchain is downloaded.
need rustc-web cargo-web rust-web-src

export CARGO_TARGET_DIR=$PWD/target/cross
cross_cargo() {
    RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo "$@"
}
