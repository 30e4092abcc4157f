# The library's tests and the comparison of the kernels' trees, on an emulated 64-bit Arm processor.
need gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
source .ci/cross.sh

export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu"

log=$CARGO_TARGET_DIR/neon.log
SIMDCSS_KERNEL=neon cross_cargo test --manifest-path "$(test_package)" \
    -Zbuild-std --target aarch64-unknown-linux-gnu --no-default-features --features std \
    --config profile.dev.package.simdcss.opt-level=1 --lib --test embedding \
    -- --show-output --skip stream:: --skip cap:: --skip panics:: | tee "$log"

# The first shows that each kernel runs its own code, and the second that NEON is among them.
grep -q 'the_kernel_asked_for_runs ... ok' "$log"
grep -q '^compared neon with portable$' "$log"
