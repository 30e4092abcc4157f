# Holds the instructions for each byte to the ceilings in benches/instructions.rs.
has_shared "the ceilings on instructions" || exit 0
need valgrind
# The runner must have the version of the library.
version=$(cargo pkgid iai-callgrind | sed 's/.*@//')
cargo install --quiet --locked --debug --root target/tools --target-dir target/tools/build \
    "iai-callgrind-runner@$version"
# Cargo builds the dependencies of every benchmark. Only two of them run here, so only those are optimized.
levels=(--config 'profile.release.package."*".opt-level=0')
for crate in bumpalo memchr; do
    levels+=(--config "profile.release.package.$crate.opt-level=3")
done
IAI_CALLGRIND_RUNNER=$PWD/target/tools/bin/iai-callgrind-runner SIMDCSS_CORPUS=$SIMDCSS_SHARED/corpus \
    cargo bench --locked "${levels[@]}" --no-default-features --features std,grammar --bench instructions
