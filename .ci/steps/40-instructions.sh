# Holds the instructions for each byte to the ceilings in benches/instructions.rs.
need valgrind
# The runner must have the version of the library.
version=$(cargo pkgid iai-callgrind | sed 's/.*@//')
cargo install --quiet --locked --debug --root target/tools --target-dir target/tools/build \
    "iai-callgrind-runner@$version"
IAI_CALLGRIND_RUNNER=$PWD/target/tools/bin/iai-callgrind-runner SIMDCSS_CORPUS=$SIMDCSS_SHARED/corpus \
    cargo bench --locked --no-default-features --features std --bench instructions
