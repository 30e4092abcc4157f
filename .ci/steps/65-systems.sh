# The library and the command pass the compiler's checks for Windows and macOS. Nothing is linked or run,
# since that takes each system's own tools.
source .ci/cross.sh

for target in x86_64-pc-windows-msvc aarch64-apple-darwin; do
    # The setting stands in for the build script of zstd, which would want a C compiler for the target.
    cross_cargo check --quiet --locked -Zbuild-std --target "$target" \
        --config "target.$target.zstd.rustc-link-lib=['zstd']" --config 'build.rustflags=["-Dwarnings"]'
done
