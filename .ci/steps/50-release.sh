# A Rust program that was written against the release still compiles. The steps `c` and `python-release` run
# the release's own programs against today's bindings.
source .ci/release.sh

# The tool takes minutes to build and seconds to run, so it is not optimized.
CARGO_PROFILE_RELEASE_OPT_LEVEL=0 cargo install --quiet --locked --root target/tools \
    --target-dir target/tools/build cargo-semver-checks@0.51.0

# Whatever the version numbers say, only additions are allowed.
for features in --all-features --only-explicit-features; do
    target/tools/bin/cargo-semver-checks semver-checks --package simdcss "$features" \
        --baseline-root "$release" --release-type minor
done
